import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { Actor } from '../access/actor.js';
import { clientAddress } from '../access/client-address.js';
import type { Parts } from '../parts.js';
import type { Route } from './route.js';

/** For each line that is logged about a request. */
export interface RequestIds {
  readonly requestId: string;
  readonly traceId: string | undefined;
}

/** One request, from its arrival to its line in the log. */
export interface Exchange {
  readonly request: IncomingMessage;
  readonly startedAt: number;
  readonly ids: RequestIds;
  readonly address: string;
  readonly method: string;
  /** Still percent-encoded. */
  readonly path: string;
  /** With its question mark, or empty. */
  readonly search: string;
  readonly route: Route | undefined;
  actor?: Actor;
}

export function exchangeOf({ settings }: Parts, request: IncomingMessage, route: Route | undefined): Exchange {
  const { url = '/', method = 'GET', headers } = request;
  const requestId = /^[\w.:=/+-]{1,128}$/.exec(headers['x-request-id']?.toString() ?? '')?.[0] ?? randomUUID();
  // W3C Trace Context, section 3.2.
  const traceId = /^[\da-f]{2}-(?!0{32})([\da-f]{32})-[\da-f]{16}-[\da-f]{2}/.exec(
    headers.traceparent?.toString() ?? '',
  )?.[1];
  const queryStart = url.includes('?') ? url.indexOf('?') : url.length;
  return {
    request,
    startedAt: performance.now(),
    ids: { requestId, traceId },
    address: clientAddress(request, settings.trustProxy),
    method,
    // A server must also take a whole URL in place of a path (RFC 9112, section 3.2.2).
    path: url.slice(0, queryStart).replace(/^https?:\/\/[^/]*\/?/, '/'),
    search: url.slice(queryStart),
    route,
    actor: undefined,
  };
}
