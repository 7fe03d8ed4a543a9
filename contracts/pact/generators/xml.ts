import type { Element } from '@xmldom/xmldom';
import { resolveXmlSelector } from '../matching/xml-selectors.js';
import { isElement, parseXml, readXml, writeXml } from '../matching/xml-tree.js';
import type { Generator, Step } from '../model.js';
import { textOf } from '../reading/parts.js';
import type { Generate } from './json.js';

/** Replaces attributes and the text of elements. Text that is not XML stays as it is. */
export function generateInXml(text: string, generators: readonly Generator[], generate: Generate): string {
  const [tree, document] = [readXml(text), parseXml(text)];
  if (typeof tree === 'string' || typeof document === 'string' || !document.documentElement) return text;
  for (const { selector, definition } of generators) {
    const steps = resolveXmlSelector(selector, tree);
    const replace = (example: string): string => textOf(generate(definition, example) ?? example);
    if (steps) replaceIn([document.documentElement], steps, replace);
  }
  return writeXml(document);
}

function replaceIn(siblings: Element[], [name, index, ...rest]: Step[], replace: (example: string) => string): void {
  const named = siblings.filter(({ nodeName }) => name === null || nodeName === name);
  for (const element of named.filter((_, at) => index === null || Number(index) === at)) {
    const children = [...element.childNodes].filter(isElement);
    const attribute = element.getAttributeNode(/^@(.*)/.exec(String(rest[0]))?.[1] ?? '');
    if (rest.length > 1) replaceIn(children, rest, replace);
    else if (attribute) element.setAttribute(attribute.name, replace(attribute.value));
    else if (children.length === 0 && !String(rest[0]).startsWith('@')) {
      element.textContent = replace(element.textContent ?? '');
    }
  }
}
