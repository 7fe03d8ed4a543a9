import type { Json, JsonObject } from '../../json.js';
import { parseMediaType } from '../../pact/media-type.js';
import type { Fields } from '../../pact/model.js';
import { embeddedJson } from '../../pact/reading/body.js';
import type { MediaType } from '../model.js';
import { childOf, propertyNamesOf } from './shape.js';
import { fromFields } from './styles.js';
import { fits } from './values.js';

/** The object that the fields of a form stand for. */
export function formValue(fields: Fields, { schema, encoding }: MediaType): JsonObject {
  const members = new Map<string, Json>();
  const declared = propertyNamesOf(schema);
  const taken = new Set<string>();
  for (const name of new Set([...declared, ...fields.keys()])) {
    const how = encoding.get(name) ?? { style: 'form', explode: true };
    const sent = taken.has(name) ? undefined : fromFields(name, fields, how, childOf(schema, name));
    // An exploded object must not take the fields of the form itself.
    if (!sent || (!fields.has(name) && sent.names.some((key) => declared.includes(key)))) continue;
    const isJson = parseMediaType(encoding.get(name)?.contentType ?? '').format === 'json';
    const [text = '', another] = fields.get(name) ?? [];
    const json = isJson && another === undefined ? embeddedJson(text) : undefined;
    members.set(name, json !== undefined && fits(childOf(schema, name), json) ? json : sent.value);
    for (const key of sent.names) taken.add(key);
  }
  return Object.fromEntries(members);
}
