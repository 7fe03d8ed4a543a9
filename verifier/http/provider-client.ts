import { Agent, request as httpRequest, type ClientRequest, type IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { messageOf } from '../../contracts/input-error.js';
import type { Fields } from '../../contracts/pact/model.js';
import { Fault } from '../fault.js';
import type { ProviderOptions, ProviderRequest } from '../options.js';
import type { Address } from './address.js';
import { connectionFault } from './connection-fault.js';
import { headersReceived, headersToSend } from './headers.js';

export const DEFAULT_TIMEOUT_MS = 10_000;
const MAX_REPLY_MEGABYTES = 64;
const MAX_HEADER_BYTES = 2 ** 18;

export interface Reply {
  readonly status: number;
  /** By lower-case name. */
  readonly headers: Fields;
  /** Decompressed. */
  readonly body: Buffer;
  readonly durationMs: number;
}

/**
 * One pool of connections for a whole run. It follows no redirect, and throws only `Fault`s.
 * It uses `node:http`, since loading undici takes as long as a thousand requests.
 */
export class ProviderClient {
  readonly #options: ProviderOptions;
  readonly #plain = new Agent({ keepAlive: true, noDelay: true });
  #secure: Promise<Agent> | undefined;

  constructor(options: ProviderOptions) {
    this.#options = options;
  }

  async send(to: Address, request: ProviderRequest, timeoutMs = this.#options.requestTimeoutMs): Promise<Reply> {
    const agent = to.isSecure ? await (this.#secure ??= secureAgent(this.#options)) : this.#plain;
    const reply = await exchange(agent, to, request, timeoutMs ?? DEFAULT_TIMEOUT_MS);
    const codings = reply.headers.get('content-encoding');
    if (!codings || reply.body.length === 0) return reply;
    const { decompress } = await import('./decompress.js');
    return { ...reply, body: decompress(reply.body, codings.join(), MAX_REPLY_MEGABYTES) };
  }

  close(): void {
    this.#plain.destroy();
    this.#secure?.then((agent) => agent.destroy()).catch(() => undefined);
  }
}

async function secureAgent({ disableSslVerification }: ProviderOptions): Promise<Agent> {
  const [https, { tlsSettings }] = await Promise.all([import('node:https'), import('../../client/tls-settings.js')]);
  return new https.Agent({ keepAlive: true, ...tlsSettings(), rejectUnauthorized: !disableSslVerification });
}

function exchange(agent: Agent, to: Address, request: ProviderRequest, timeoutMs: number): Promise<Reply> {
  return new Promise((resolve, reject) => {
    const startedAt = performance.now();
    const outgoing = open(agent, to, request);
    const chunks: Buffer[] = [];
    let size = 0;
    let hasAnswered = false;

    const fail = (fault: Fault): void => {
      clearTimeout(timer);
      reject(fault);
      outgoing.destroy();
    };
    const onError = (error: unknown): void => fail(connectionFault(to.origin, error));
    const finish = ({ statusCode: status = 0, rawHeaders }: IncomingMessage): void => {
      clearTimeout(timer);
      const durationMs = performance.now() - startedAt;
      resolve({ status, headers: headersReceived(rawHeaders), body: Buffer.concat(chunks, size), durationMs });
    };
    const timer = setTimeout(() => {
      const what = hasAnswered ? 'did not finish its reply' : 'did not answer';
      fail(new Fault('timeout', `${to.origin} ${what} within ${timeoutMs} ms. --request-timeout sets this limit.`));
    }, timeoutMs);

    outgoing.on('error', onError);
    outgoing.on(request.method === 'CONNECT' ? 'connect' : 'upgrade', (incoming: IncomingMessage, socket: Duplex) => {
      socket.destroy();
      finish(incoming);
    });
    outgoing.on('response', (incoming) => {
      hasAnswered = true;
      incoming.on('error', onError);
      incoming.on('end', () => finish(incoming));
      incoming.on('data', (chunk: Buffer) => {
        size += chunk.length;
        if (size <= MAX_REPLY_MEGABYTES * 2 ** 20) chunks.push(chunk);
        else fail(new Fault('assertion', `The reply is larger than the limit of ${MAX_REPLY_MEGABYTES} MB.`));
      });
    });
    outgoing.end(request.body);
  });
}

function open(agent: Agent, { isSecure, hostname, port, auth }: Address, request: ProviderRequest): ClientRequest {
  const { method, path } = request;
  const [protocol, headers] = [isSecure ? 'https:' : 'http:', headersToSend(request)];
  try {
    return httpRequest({
      agent,
      protocol,
      hostname,
      port,
      auth,
      method,
      path,
      headers,
      maxHeaderSize: MAX_HEADER_BYTES,
    });
  } catch (error) {
    throw new Fault('assertion', `HTTP cannot carry this request: ${messageOf(error)}.`);
  }
}
