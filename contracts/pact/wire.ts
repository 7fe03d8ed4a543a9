import { writeJson, type JsonObject } from '../json.js';
import { encodeBody } from './charsets.js';
import { contentTypeOf, percentEncode } from './fields.js';
import type { Body, Fields, PactMessage, PactRequest, PactResponse } from './model.js';
import { embeddedJson } from './reading/body.js';
import { contentTypeIn } from './reading/parts.js';

/** Requests, responses and messages as they travel. A body has no content coding, and no body is one of zero bytes. */
export interface WireRequest {
  readonly method: string;
  /** The path and the query, percent-encoded: `/orders?state=open`. */
  readonly target: string;
  readonly headers: Fields;
  readonly body: Uint8Array;
}

export interface WireResponse {
  readonly status: number;
  readonly headers: Fields;
  readonly body: Uint8Array;
}

export interface WireMessage {
  /** The content type, if known, is its `contentType`. */
  readonly metadata: JsonObject;
  readonly body: Uint8Array;
}

const NO_BYTES = new Uint8Array();

export function requestOnWire({ method, path, queryText, headers, body }: PactRequest): WireRequest {
  const query = queryText && (path.includes('?') ? '&' : '?') + queryText.replace(/[^!-~]+|#/gu, percentEncode);
  return { method, target: escapePath(path) + query, ...contentOnWire(headers, body) };
}

export function responseOnWire({ status, headers, body }: PactResponse): WireResponse {
  return { status, ...contentOnWire(headers, body) };
}

export function messageOnWire({ metadata, body }: PactMessage): WireMessage {
  const bytes = bytesOf(body);
  const isTyped = !body || bytes.length === 0 || contentTypeIn(metadata) !== undefined;
  return { metadata: isTyped ? metadata : { ...metadata, contentType: contentTypeFor(body) }, body: bytes };
}

/** Escapes only what a request line cannot hold. Escapes, dot segments and double slashes stay as the pact wrote them. */
function escapePath(path: string): string {
  const escaped = path.replace(/[^!-~]+|["#<>\\^`{|}]|%(?![\dA-Fa-f]{2})/gu, percentEncode);
  return escaped.startsWith('/') ? escaped : `/${escaped}`;
}

function contentOnWire(headers: Fields, body: Body | undefined): Pick<WireRequest, 'headers' | 'body'> {
  const bytes = bytesOf(body);
  if (!body || bytes.length === 0 || contentTypeOf(headers) !== undefined) return { headers, body: bytes };
  return { headers: new Map([...headers, ['Content-Type', [contentTypeFor(body)]]]), body: bytes };
}

/** A null body is the JSON value only where the pact says that it is JSON. Otherwise it means "no body". */
export function bytesOf(body: Body | undefined): Uint8Array {
  if (!body || body.kind === 'empty') return NO_BYTES;
  if (body.kind === 'binary') return body.bytes;
  if (body.kind === 'text') return encodeBody(body.text, body.contentType);
  if (body.value === null && body.contentType === undefined) return NO_BYTES;
  return encodeBody(writeJson(body.value), body.contentType);
}

/** The declared type of a body, or else the one that its content suggests. */
export function contentTypeFor(body: Body): string {
  if (body.contentType !== undefined) return body.contentType;
  if (body.kind === 'json') return 'application/json';
  if (body.kind !== 'text') return 'application/octet-stream';
  if (/^\s*[[{]/.test(body.text) && embeddedJson(body.text) !== undefined) return 'application/json';
  if (/^\s*<(!doctype )?html/i.test(body.text)) return 'text/html';
  return /^\s*<[?A-Za-z_]/.test(body.text) && body.text.trimEnd().endsWith('>') ? 'application/xml' : 'text/plain';
}
