import { isJsonObject, type Json, type JsonObject } from '../../contracts/json.js';
import { childOf, hasFlag, partsOf, propertyNamesOf, typesOf } from '../../contracts/openapi/check/shape.js';
import type { Schema } from '../../contracts/openapi/model.js';
import { sampleOf } from '../../contracts/openapi/samples/sample.js';
import { fitsReply } from './replies.js';

const ENVELOPES = ['data', 'item', 'result'];
const COUNTS = /^(total|count|total_?(count|items|elements))$/i;

/** The member that holds the record, where a body wraps it as `{"data": {…}}`. */
export function envelopeOf(schema: Schema): string | undefined {
  const names = propertyNamesOf(schema);
  return names.includes('id')
    ? undefined
    : names.find((name) => ENVELOPES.includes(name) && typesOf(childOf(schema, name)).has('object'));
}

export function unwrapped(schema: Schema): Schema {
  const envelope = envelopeOf(schema);
  return envelope === undefined ? schema : childOf(schema, envelope);
}

/** What was sent, without what a provider never returns, and with what it would have added. */
export function completed(sent: JsonObject, schema: Schema, seed: string): JsonObject {
  const { value } = sampleOf(schema, { direction: 'reply', seed });
  const required = partsOf(schema).flatMap((part) => part.required ?? []);
  const isAdded = ([name]: [string, unknown]): boolean =>
    required.includes(name) || hasFlag(schema, name, 'readOnly') || childOf(schema, name).default !== undefined;
  return Object.fromEntries([
    ...Object.entries(isJsonObject(value) ? value : {}).filter(isAdded),
    ...Object.entries(sent).filter(
      ([name]) => !hasFlag(schema, name, 'writeOnly') && !hasFlag(schema, name, 'readOnly'),
    ),
  ]);
}

/** RFC 7386. */
export function patched(record: JsonObject, patch: JsonObject): JsonObject {
  const members = new Map(Object.entries(record));
  for (const [name, value] of Object.entries(patch)) {
    const earlier = members.get(name);
    if (value === null) members.delete(name);
    else members.set(name, isJsonObject(value) ? patched(isJsonObject(earlier) ? earlier : {}, value) : value);
  }
  return Object.fromEntries(members);
}

/** A record in the shape of a reply. The sample stands in where the schema is about something else. */
export function recordAs(record: JsonObject, sample: Json, schema: Schema): Json {
  const envelope = envelopeOf(schema);
  if (envelope !== undefined && isJsonObject(sample)) {
    return { ...sample, [envelope]: recordAs(record, sample[envelope] ?? null, childOf(schema, envelope)) };
  }
  if (fitsReply(schema, record)) return record;
  if (!isJsonObject(sample)) return sample;
  const view = Object.fromEntries(
    Object.keys(sample).map((name) => [name, (Object.hasOwn(record, name) ? record : sample)[name]]),
  );
  return fitsReply(schema, view) ? view : sample;
}

/** Records as a list, or as the first list within a page. */
export function recordsAs(records: readonly JsonObject[], sample: Json, schema: Schema): Json {
  if (Array.isArray(sample)) return records.map((record) => recordAs(record, sample[0] ?? record, childOf(schema, 0)));
  if (!isJsonObject(sample)) return sample;
  const list = Object.keys(sample).find((name) => Array.isArray(sample[name]));
  const memberAs = (name: string, value: Json): Json => {
    if (name === list) return recordsAs(records, value, childOf(schema, name));
    return typeof value === 'number' && COUNTS.test(name) ? records.length : value;
  };
  return Object.fromEntries(Object.entries(sample).map(([name, value = null]) => [name, memberAs(name, value)]));
}
