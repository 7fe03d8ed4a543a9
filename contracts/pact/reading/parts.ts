import { isJsonObject, writeJson, type Json, type JsonObject } from '../../json.js';
import { contentTypeOf, parseQuery, writeQuery } from '../fields.js';
import type { Body, ByPlace, Fields, MatchingRule, PactMessage, PactRequest, PactResponse } from '../model.js';
import { readBody, readV4Body } from './body.js';
import type { PlaceInPact } from './place-in-pact.js';
import { liftRubyMatchers } from './ruby-matchers.js';
import { readGenerators, readRules } from './rules.js';

const NO_FIELDS: Fields = new Map();

/** `version` is that of the specification, such as 1.1 or 4. */
export function readRequest(written: JsonObject, version: number, place: PlaceInPact): PactRequest {
  const [part, rules] = withRules(written, version, place);
  const headers = readHeaders(part, place);
  return {
    method: (place.optionalText(part, 'method') ?? 'GET').toUpperCase(),
    path: place.optionalText(part, 'path') ?? '/',
    ...readQuery(part, place),
    queryIsOrdered: version === 1 && typeof part.query === 'string',
    headers,
    body: readBodyAt(part, 'body', contentTypeOf(headers), version, place),
    rules,
    generators: readGenerators(place.optionalObject(part, 'generators')),
  };
}

export function readResponse(written: JsonObject, version: number, place: PlaceInPact): PactResponse {
  const [part, rules] = withRules(written, version, place);
  const headers = readHeaders(part, place);
  const status = Number(textOf(part.status ?? 200));
  if (!Number.isInteger(status)) place.at('status').refuse('must be an HTTP status code');
  return {
    status,
    headers,
    body: readBodyAt(part, 'body', contentTypeOf(headers), version, place),
    rules,
    generators: readGenerators(place.optionalObject(part, 'generators')),
  };
}

export function readMessage(written: JsonObject, version: number, place: PlaceInPact): PactMessage {
  const metadata = { ...place.optionalObject(written, 'metaData'), ...place.optionalObject(written, 'metadata') };
  // Ruby's first message pacts said `content`.
  const key = 'contents' in written ? 'contents' : 'content';
  return {
    metadata,
    body: readBodyAt(written, key, contentTypeIn(metadata), version, place),
    rules: readRules(place.optionalObject(written, 'matchingRules')),
    generators: readGenerators(place.optionalObject(written, 'generators')),
  };
}

export const isContentTypeKey = (key: string): boolean => /^content[-_]?type$/i.test(key);

export function contentTypeIn(metadata: JsonObject): string | undefined {
  const value = Object.entries(metadata).find(([key]) => isContentTypeKey(key))?.[1];
  return typeof value === 'string' && value !== '' ? value : undefined;
}

function withRules(part: JsonObject, version: number, place: PlaceInPact): [JsonObject, ByPlace<MatchingRule>] {
  const key = ['matchingRules', 'responseMatchingRules', 'requestMatchingRules'].find((name) => name in part);
  const rules = readRules(key === undefined ? undefined : place.optionalObject(part, key));
  return version < 3 ? liftRubyMatchers(part, rules) : [part, rules];
}

function readBodyAt(
  part: JsonObject,
  key: string,
  contentType: string | undefined,
  version: number,
  place: PlaceInPact,
): Body | undefined {
  return version < 4 ? readBody(part[key], contentType) : readV4Body(part[key], contentType, place.at(key));
}

function readHeaders(part: JsonObject, place: PlaceInPact): Fields {
  const headers = place.optionalObject(part, 'headers');
  return headers ? fieldsOf(valueLists(headers).filter(([name]) => headers[name] !== null)) : NO_FIELDS;
}

function readQuery({ query }: JsonObject, place: PlaceInPact): Pick<PactRequest, 'query' | 'queryText'> {
  if (query == null) return { query: NO_FIELDS, queryText: '' };
  if (typeof query === 'string') {
    const queryText = query.replace(/^\?/, '');
    return { query: parseQuery(queryText), queryText };
  }
  if (!isJsonObject(query)) return place.at('query').refuse('must be a string or an object');
  const parameters = valueLists(query).filter(([, values]) => values.length > 0);
  return { query: fieldsOf(parameters), queryText: writeQuery(parameters) };
}

type ValueList = [name: string, values: (string | null)[]];

function valueLists(written: JsonObject): ValueList[] {
  return Object.entries(written).map(([name, value = null]) => [
    name,
    (Array.isArray(value) ? value : [value]).map((item) => (item === null ? null : textOf(item))),
  ]);
}

function fieldsOf(lists: ValueList[]): Fields {
  return new Map(lists.map(([name, values]) => [name, values.map((value) => value ?? '')]));
}

/** A string as it is, and any other value as JSON. */
export function textOf(value: Json): string {
  return typeof value === 'string' ? value : writeJson(value);
}
