import type { Readable } from 'node:stream';
import { proxyFor } from './proxy.js';

export interface Outgoing {
  readonly method: string;
  readonly url: URL;
  readonly headers: Record<string, string>;
  readonly body: string | Readable | undefined;
  readonly timeoutMs: number;
}

export interface Reply {
  readonly status: number;
  readonly headers: Record<string, string | string[] | undefined>;
  readonly body: Readable;
}

/** One HTTP exchange. TLS and the proxy code take longer to load than a request takes, so they load only when needed. */
export async function send(outgoing: Outgoing): Promise<Reply> {
  const { method, url, headers, body, timeoutMs } = outgoing;
  const proxy = proxyFor(url);
  if (proxy) return (await import('./proxy-transport.js')).sendThrough(proxy, outgoing);

  const isSecure = url.protocol === 'https:';
  const { request } = isSecure ? await import('node:https') : await import('node:http');
  const tls = isSecure ? (await import('./tls-settings.js')).tlsSettings() : {};
  return new Promise((resolve, reject) => {
    let replyBody: Readable | undefined;
    const sent = request(url, { method, headers, timeout: timeoutMs, ...tls }, (reply) => {
      replyBody = reply;
      resolve({ status: reply.statusCode ?? 0, headers: reply.headers, body: reply });
    });
    sent.on('error', reject);
    sent.on('timeout', () => (replyBody ?? sent).destroy(Object.assign(new Error('Timed out'), { code: 'ETIMEDOUT' })));
    if (typeof body === 'object') body.on('error', (error) => sent.destroy(error)).pipe(sent);
    else sent.end(body);
  });
}

export function readText(body: Readable): Promise<string> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    body.on('data', (chunk: Buffer) => chunks.push(chunk));
    body.on('end', () => resolve(Buffer.concat(chunks).toString()));
    body.on('error', reject);
  });
}
