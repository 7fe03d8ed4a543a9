import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../../contracts/input-error.js';
import { Problem } from './problem.js';
import { hal, type Reply } from './route.js';

export async function send(response: ServerResponse, { status, contentType, headers, body }: Reply): Promise<void> {
  const head: Record<string, string | number> = {
    'cache-control': 'no-store',
    'x-content-type-options': 'nosniff',
    ...headers,
  };
  if (body !== undefined) head['content-type'] = contentType ?? 'application/hal+json;charset=utf-8';
  if (body instanceof Readable) return pipeline(body, response.writeHead(status, head));
  if (body !== undefined) head['content-length'] = Buffer.byteLength(body);
  response.writeHead(status, head).end(body);
}

/** What the caller is told of an error. Undefined for one that is the broker's own fault. */
export function problemOf(error: unknown): Problem | undefined {
  if (error instanceof Problem) return error;
  if (error instanceof InputError) return new Problem(400, error.message, { errors: { body: [error.message] } });
  if (error instanceof URIError) return new Problem(400, 'The path has a broken percent-escape. Write "%" as "%25".');
  return undefined;
}

export function problemReply({ status, message, details, headers }: Problem): Reply {
  return { ...hal({ error: message, ...details }, status), headers };
}
