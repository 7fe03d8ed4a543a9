import type { Content, Parameter, Response } from '../model.js';
import type { Same } from './schemas/sameness.js';
import { rootNamesOf } from './schemas/xml.js';

// Nearly all of a large document is as it was. These tests spare it the cost of the rules, and false is always safe.

// prettier-ignore
const TRAITS = [
  'name', 'in', 'required', 'style', 'explode', 'mediaType', 'allowEmptyValue', 'allowReserved', 'deprecated', 'sunset',
] as const satisfies readonly (keyof Parameter)[];

export function areSameParameters(before: readonly Parameter[], after: readonly Parameter[], same: Same): boolean {
  return (
    before.length === after.length &&
    before.every((one, index) => {
      const other = after[index];
      return other !== undefined && TRAITS.every((key) => one[key] === other[key]) && same(one.schema, other.schema);
    })
  );
}

export function isSameContent(before: Content, after: Content, same: Same): boolean {
  for (const [type, { schema, encoding }] of before) {
    const other = after.get(type);
    if (!other || encoding.size + other.encoding.size > 0 || !same(schema, other.schema)) return false;
    // The names of schemas, which are otherwise passed over, may name elements.
    if (type.includes('xml') && rootNamesOf(schema).join() !== rootNamesOf(other.schema).join()) return false;
  }
  return before.size === after.size;
}

export const isSameResponse = (before: Response, after: Response, same: Same): boolean =>
  areSameParameters(before.headers, after.headers, same) && isSameContent(before.content, after.content, same);
