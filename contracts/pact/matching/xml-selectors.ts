import type { Step } from '../model.js';
import type { XmlElement } from './xml-tree.js';

const MAX_READINGS = 2000;

/**
 * Pact libraries write one place as `$.list.item`, `$.list[*].item` or `$.list.item[*]`, with or without prefixes.
 * Gives the first reading that names something in the example, in one form: a name and an index for each element, then
 * `@attribute` or `#text`. Undefined when there is none.
 */
export function resolveXmlSelector(selector: readonly Step[], root: XmlElement): Step[] | undefined {
  let readings = 0;
  const resolve = (steps: readonly Step[], parents: readonly XmlElement[]): Step[] | undefined => {
    const [first, second] = steps;
    if (first === undefined) return [];
    if (++readings > MAX_READINGS) return undefined;
    if (steps.length === 1 && (first === null || first === '#text')) return [first];
    if (steps.length === 1 && typeof first === 'string' && first.startsWith('@')) {
      const attributes = parents.flatMap((parent) => parent.attributes);
      const name = attributes.find((attribute) => isCalled(attribute.name, first.slice(1)))?.name;
      return name === undefined ? undefined : [`@${name}`];
    }
    const read = (name: Step, index: Step, length: number): Step[] | undefined => {
      const children = parents.flatMap((parent) => parent.children);
      const found = children.filter((child) => name === null || isCalled(child.name, String(name)));
      const rest = found[0] && resolve(steps.slice(length), found);
      return rest && [name === null ? null : (found[0]?.name ?? null), index, ...rest];
    };
    return (
      (second !== undefined && second !== null && isIndex(second) ? undefined : read(first, null, 1)) ??
      (second !== undefined && isIndex(second) ? read(first, second, 2) : undefined) ??
      (second !== undefined && isIndex(first) ? read(second, first, 2) : undefined) ??
      (isIndex(first) ? read(null, first, 1) : undefined)
    );
  };
  return resolve(selector, [{ ...root, attributes: [], children: [root] }]);
}

const isIndex = (step: Step): boolean => step === null || /^\d+$/.test(String(step));

const isCalled = (name: string, written: string): boolean => name === written || name.endsWith(`:${written}`);
