import { canonicalJson } from '../../../json.js';
import type { Schema } from '../../model.js';

/** Splits a schema into its own keywords, as text, and the schemas inside it. Names, examples and order do not count. */
export function partsOf(schema: Schema): { own: string; inner: Schema[] } {
  const inner: Schema[] = [];
  const own: string[] = [];
  const addAll = (key: string, members: ReadonlyMap<string, Schema>): void => {
    const names = [...members.keys()].sort();
    own.push(key + JSON.stringify(names));
    for (const name of names) inner.push(members.get(name) ?? {});
  };
  for (const key in schema) {
    if (!isKeyword(key, schema) || schema[key] === undefined) continue;
    // prettier-ignore
    switch (key) {
      case 'name': case 'examples': case 'properties': case 'patternProperties': case 'dependentSchemas':
      case 'allOf': case 'anyOf': case 'oneOf': case 'prefixItems': case 'items': case 'contains': case 'not':
      case 'if': case 'then': case 'else': case 'additionalProperties': case 'propertyNames': case 'contentSchema':
      case 'unevaluatedItems': case 'unevaluatedProperties':
        break;
      case 'discriminator':
        own.push(key + JSON.stringify(schema.discriminator?.propertyName));
        break;
      case 'dependentRequired':
        own.push(key + JSON.stringify([...(schema[key] ?? [])]));
        break;
      case 'default':
        own.push(key + canonicalJson(schema[key] ?? null));
        break;
      default:
        own.push(key + JSON.stringify(schema[key]));
    }
  }
  for (const key of MAPS) if (schema[key]) addAll(key, schema[key]);
  for (const key of LISTS) {
    if (!schema[key]) continue;
    own.push(`${key}${schema[key].length}`);
    for (const member of schema[key]) inner.push(member);
  }
  for (const key of SINGLES) {
    if (!schema[key]) continue;
    own.push(key);
    inner.push(schema[key]);
  }
  if (schema.discriminator) addAll('tags', taggedSchemas(schema));
  return { own: own.sort().join(' '), inner };
}

const isKeyword = (key: string, schema: Schema): key is keyof Schema => key in schema;

const MAPS = ['properties', 'patternProperties', 'dependentSchemas'] as const;
const LISTS = ['allOf', 'anyOf', 'oneOf', 'prefixItems'] as const;
// prettier-ignore
const SINGLES = [
  'items', 'contains', 'not', 'if', 'then', 'else', 'additionalProperties', 'propertyNames', 'contentSchema',
  'unevaluatedItems', 'unevaluatedProperties',
] as const;

/** What each value of a discriminator selects: a schema that its mapping leaves out goes by its name. */
export function taggedSchemas({ discriminator, oneOf, anyOf }: Schema): ReadonlyMap<string, Schema> {
  const tagged = new Map(discriminator?.mapping);
  const mapped = new Set(tagged.values());
  for (const branch of oneOf ?? anyOf ?? discriminator?.heirs ?? []) {
    if (branch.name !== undefined && !mapped.has(branch) && !tagged.has(branch.name)) tagged.set(branch.name, branch);
  }
  return tagged;
}
