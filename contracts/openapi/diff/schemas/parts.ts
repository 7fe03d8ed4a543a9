import { canonicalJson } from '../../../json.js';
import type { Schema } from '../../model.js';

const MAPS = ['properties', 'patternProperties', 'dependentSchemas'] as const;
const LISTS = ['allOf', 'anyOf', 'oneOf', 'prefixItems'] as const;
// prettier-ignore
const SINGLES = [
  'items', 'additionalProperties', 'not', 'contains', 'if', 'then', 'else', 'propertyNames', 'contentSchema',
  'unevaluatedItems', 'unevaluatedProperties',
] as const;

const isAmong = <Key extends string>(keys: readonly Key[]): ((key: string) => key is Key) => {
  const known = new Set<string>(keys);
  return (key): key is Key => known.has(key);
};
const [isMap, isList, isSingle] = [isAmong(MAPS), isAmong(LISTS), isAmong(SINGLES)];

/** Names and examples say nothing about the values that a schema allows. */
const says = (schema: Schema, key: string): key is keyof Schema =>
  key !== 'name' && key !== 'examples' && Reflect.get(schema, key) !== undefined;

export function keywordsOf(schema: Schema): (keyof Schema)[] {
  return Object.keys(schema).filter((key) => says(schema, key));
}

/** What a keyword says by itself, as text. The order of fields does not count. */
export function textUnder(schema: Schema, key: keyof Schema): string {
  if (isSingle(key)) return '';
  if (isList(key)) return String(schema[key]?.length);
  if (isMap(key)) return JSON.stringify([...(schema[key]?.keys() ?? [])].sort());
  if (key === 'discriminator')
    return JSON.stringify([schema[key]?.propertyName, [...taggedSchemas(schema).keys()].sort()]);
  if (key === 'dependentRequired') return JSON.stringify([...(schema[key] ?? [])]);
  return key === 'default' ? canonicalJson(schema[key] ?? null) : JSON.stringify(schema[key]);
}

/** The schemas under a keyword, in an order that is the same wherever `textUnder` is. */
export function schemasUnder(schema: Schema, key: keyof Schema): readonly Schema[] {
  if (isSingle(key)) return [schema[key] ?? {}];
  if (isList(key)) return schema[key] ?? [];
  const members = isMap(key) ? schema[key] : key === 'discriminator' ? taggedSchemas(schema) : undefined;
  return members ? [...members.keys()].sort().map((name) => members.get(name) ?? {}) : [];
}

/** What each value of a discriminator selects: a schema that its mapping leaves out goes by its name. */
export function taggedSchemas({ discriminator, oneOf, anyOf }: Schema): ReadonlyMap<string, Schema> {
  const tagged = new Map(discriminator?.mapping);
  const mapped = new Set(tagged.values());
  for (const branch of oneOf ?? anyOf ?? discriminator?.heirs ?? []) {
    if (branch.name !== undefined && !mapped.has(branch) && !tagged.has(branch.name)) tagged.set(branch.name, branch);
  }
  return tagged;
}
