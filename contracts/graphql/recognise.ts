import { formFields } from '../form-fields.js';
import { isJsonObject, type Json, type JsonObject } from '../json.js';
import { contentTypeOf } from '../pact/fields.js';
import type { PactRequest } from '../pact/model.js';
import { embeddedJson } from '../pact/reading/body.js';

// Nothing here loads the GraphQL parser, so a run that meets no GraphQL does not pay for it.

/** How an executable document starts, after any comments. A PromQL selector, `{job="api"}`, is none. */
export function looksLikeOperation(text: string): boolean {
  const start = text.replace(/^[ \t]*#.*$/gm, '').replace(/^[\s,]+/, '');
  return /^(?:\{(?:[\s,]|#.*\r?\n)*(?:\.\.\.|[A-Za-z_]\w*\b(?!\s*[=!]))|(?:query|mutation|subscription|fragment)\b[^{]*\{)/.test(
    start,
  );
}

export function looksLikeSdl(text: string): boolean {
  return /^[ \t]*(extend[ \t]+)?((type|interface|enum|input|scalar|union)\s+\w|schema\s*[{@]|directive\s*@)/m.test(
    text,
  );
}

export interface GraphQlRequest {
  /** Undefined for a persisted query, of which only the id is sent. */
  readonly query: string | undefined;
  readonly operationName: string | undefined;
  readonly variables: JsonObject;
}

/** The operations that a request sends as GraphQL over HTTP: none, one, or a batch. */
export function graphQlRequestsIn({ path, headers, body, query }: PactRequest): GraphQlRequest[] {
  const form = formFields(body, contentTypeOf(headers) ?? body?.contentType ?? '');
  const named = Object.fromEntries([...query, ...(form ?? [])].map(([name, [value]]) => [name, value]));
  const raw = body?.kind === 'text' ? body.text : body?.kind === 'binary' ? Buffer.from(body.bytes).toString() : '';
  // An upload has the usual JSON in its part "operations".
  const text = form ? (named.operations ?? '') : raw;
  const json = body?.kind === 'json' ? body.value : text && embeddedJson(text);
  const candidates = json ? [json].flat() : [{ query: text, ...named }];
  const isForGraphQl = /\/graphql\/?$/i.test(path) && (Boolean(json) || raw !== '' || query.size > 0);
  return candidates.flatMap(
    (candidate) => (isJsonObject(candidate) ? requestOf(candidate) : undefined) ?? (isForGraphQl ? UNREAD : []),
  );
}

/** Servers have their own names for the id of a persisted query, so all that is sent to `/graphql` counts as one. */
const UNREAD: GraphQlRequest = { query: undefined, operationName: undefined, variables: {} };

function requestOf({
  query,
  operationName,
  variables,
  extensions,
  documentId,
}: JsonObject): GraphQlRequest | undefined {
  const hasText = typeof query === 'string' && looksLikeOperation(query);
  const isPersisted = 'persistedQuery' in objectOf(extensions) || (documentId != null && variables != null);
  if (!hasText && !isPersisted) return undefined;
  return {
    query: hasText ? query : undefined,
    operationName: typeof operationName === 'string' && operationName !== '' ? operationName : undefined,
    variables: objectOf(variables),
  };
}

/** In a URL, and for some clients in a body too, these members are JSON in a string. */
function objectOf(written: Json | undefined): JsonObject {
  const value = typeof written === 'string' ? embeddedJson(written) : written;
  return isJsonObject(value) ? value : {};
}
