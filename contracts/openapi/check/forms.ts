import type { Json, JsonObject } from '../../json.js';
import { fieldsFrom } from '../../pact/fields.js';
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

/** The parts of a body in RFC 7578, by name. Undefined when it is not one. */
export function multipartFields(text: string, contentType: string): Fields | undefined {
  const boundary = parseMediaType(contentType).parameters.get('boundary') ?? /^--(\S+)/.exec(text)?.[1];
  const parts = boundary === undefined ? [] : `\n${text}`.split(`\n--${boundary}`).slice(1, -1);
  const pairs = parts.flatMap((part): [string, string][] => {
    const blankLine = /\r?\n\r?\n/.exec(part);
    const disposition = /^content-disposition:(.*)/im.exec(part.slice(0, blankLine?.index))?.[1] ?? '';
    const name = parseMediaType(disposition).parameters.get('name');
    if (!blankLine || name === undefined) return [];
    return [[name, part.slice(blankLine.index + blankLine[0].length).replace(/\r$/, '')]];
  });
  return pairs.length > 0 ? fieldsFrom(pairs) : undefined;
}
