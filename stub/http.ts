import { isUtf8 } from 'node:buffer';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { fieldsFrom, headerValues } from '../contracts/pact/fields.js';
import type { WireRequest, WireResponse } from '../contracts/pact/wire.js';

export const MAX_REQUEST_MEGABYTES = 20;

const COMPRESSORS = new Map<string, (bytes: Uint8Array) => Uint8Array>([
  ['gzip', gzipSync],
  ['deflate', deflateSync],
  ['br', brotliCompressSync],
]);

/** Undefined when the body is past the limit. The rest of it is then read and dropped, so that the client hears why. */
export function readRequest(incoming: IncomingMessage): Promise<WireRequest | undefined> {
  const pairs = Object.entries(incoming.headersDistinct).flatMap(([name, values = []]) =>
    values.map((value) => [name, fromHeaderText(value)] as const),
  );
  const { method = 'GET', url: target = '/' } = incoming;
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    incoming.on('data', (chunk: Buffer) => {
      if ((size += chunk.length) <= MAX_REQUEST_MEGABYTES * 2 ** 20) chunks.push(chunk);
      else resolve(undefined);
    });
    incoming.on('end', () => resolve({ method, target, headers: fieldsFrom(pairs), body: Buffer.concat(chunks) }));
    incoming.on('error', reject);
  });
}

/** Sets the status and the headers, and gives the bytes that they announce. A contract's own framing is left out. */
export function prepareResponse(outgoing: ServerResponse, { status, headers, body }: WireResponse): Uint8Array {
  if (status < 200 || status > 999) throw new RangeError(`${status} cannot be the status of a reply`);
  const compress = COMPRESSORS.get(headerValues(headers, 'content-encoding')?.join().toLowerCase() ?? '');
  const isCompressed = body[0] === 0x1f && body[1] === 0x8b;
  const bytes = compress && body.length > 0 && !isCompressed ? compress(body) : body;
  outgoing.statusCode = status;
  for (const [name, values] of headers) {
    if (/^(content-length|transfer-encoding)$/i.test(name) || values.length === 0) continue;
    const lines = /^set-cookie$/i.test(name) ? values : [values.join(', ')];
    outgoing.setHeader(name, lines.map(asHeaderText));
  }
  // RFC 9110, section 8.6: the reply to a HEAD announces the body that a GET would have.
  const announced = outgoing.req.method === 'HEAD' ? headerValues(headers, 'content-length')?.[0] : undefined;
  if (status !== 204 && status !== 304) outgoing.setHeader('Content-Length', announced ?? bytes.length);
  return bytes;
}

/** Node reads a header as Latin-1, where most clients send UTF-8. */
function fromHeaderText(value: string): string {
  const bytes = Buffer.from(value, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : value;
}

/** Node writes a header as Latin-1, so other text travels as its UTF-8 bytes. */
function asHeaderText(value: string): string {
  const text = value.replace(/\s*[\r\n]\s*/g, ' ');
  return /[\u0100-\uffff]/.test(text) ? Buffer.from(text).toString('latin1') : text;
}
