import { writeJson, type Json } from '../contracts/json.js';
import { contentTypeOf, parseQuery } from '../contracts/pact/fields.js';
import { splitTarget } from '../contracts/pact/matching/target.js';
import type { PactRequest } from '../contracts/pact/model.js';
import type { WireRequest, WireResponse } from '../contracts/pact/wire.js';

/** Answers from one kind of contract. */
export interface Responder {
  /** Undefined when the contract has nothing for the request. Finding an answer changes nothing. */
  readonly find: (request: WireRequest) => Answer | undefined;
  /** Says why it has nothing. */
  readonly refuse: (request: WireRequest) => Answer;
  readonly reset?: () => void;
}

export interface Answer {
  /** The interaction's description, or the operation. Null when nothing matched. */
  readonly source: string | null;
  /** The path as a spec writes it, by which a fault may name it. */
  readonly template?: string;
  /** What is wrong with the request. */
  readonly problems?: readonly string[];
  readonly respond: () => WireResponse;
}

export function jsonResponse(status: number, value: Json, contentType = 'application/json'): WireResponse {
  return { status, headers: new Map([['Content-Type', [contentType]]]), body: Buffer.from(writeJson(value)) };
}

export const emptyResponse = (status: number): WireResponse => ({ status, headers: new Map(), body: new Uint8Array() });

export function withHeader(response: WireResponse, name: string, value: string): WireResponse {
  const others = [...response.headers].filter(([other]) => other.toLowerCase() !== name.toLowerCase());
  return { ...response, headers: new Map([...others, [name, [value]]]) };
}

export type ParsedRequest = Pick<PactRequest, 'method' | 'path' | 'query' | 'headers' | 'body'>;

export function parseRequest({ method, target, headers, body: bytes }: WireRequest): ParsedRequest {
  const [path, query] = splitTarget(target);
  const contentType = contentTypeOf(headers);
  const body = bytes.length === 0 ? undefined : { kind: 'binary' as const, bytes, contentType };
  return { method, path, query: parseQuery(query), headers, body };
}
