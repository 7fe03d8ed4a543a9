import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../../contracts/input-error.js';
import { outageOf } from './outage.js';
import { Problem } from './problem.js';
import { hal, type Reply } from './route.js';

const LINGER_SECONDS = 30;

export async function send(response: ServerResponse, reply: Reply, requestId: string): Promise<void> {
  const { status, contentType, headers, body } = reply;
  const head: Record<string, string | number> = {
    'cache-control': 'no-store',
    'x-content-type-options': 'nosniff',
    'x-request-id': requestId,
    ...headers,
  };
  if (body !== undefined) head['content-type'] = contentType ?? 'application/hal+json;charset=utf-8';
  if (body instanceof Readable) return pipeline(body, response.writeHead(status, head));
  if (body !== undefined) head['content-length'] = Buffer.byteLength(body);
  if (response.req.complete || status < 400 || status === 408) response.writeHead(status, head).end(body);
  else refuseEarly(response.writeHead(status, head), body ?? '');
}

/**
 * Answers at once, and then drops what still arrives for a while. Many clients read nothing until they have sent all,
 * and closing on them would show a broken pipe in place of the reason (RFC 9112, section 9.6).
 */
function refuseEarly(response: ServerResponse, body: string | Buffer): void {
  const linger = setTimeout(() => response.destroy(), LINGER_SECONDS * 1000).unref();
  response.on('close', () => clearTimeout(linger)).write(body);
  response.req.on('end', () => response.end()).resume();
}

/** What the caller is told of an error. */
export function problemOf(error: unknown): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof InputError) return new Problem(400, error.message, { errors: { body: [error.message] } });
  if (error instanceof URIError) return new Problem(400, 'The path has a broken percent-escape. Write "%" as "%25".');
  return (
    outageOf(error) ?? new Problem(500, "The broker failed. Its log has the cause, under this reply's X-Request-Id.")
  );
}

export function problemReply({ status, message, details, headers }: Problem): Reply {
  return { ...hal({ error: message, ...details }, status), headers };
}
