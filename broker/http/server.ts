import { once } from 'node:events';
import {
  createServer,
  IncomingMessage,
  ServerResponse,
  STATUS_CODES,
  type RequestListener,
  type ServerOptions,
} from 'node:http';
import type { Duplex } from 'node:stream';
import type { Express } from 'express';
import { codeOf, InputError, messageOf } from '../../contracts/input-error.js';
import type { Settings } from '../settings/settings.js';

/** A plan for hundreds of services is a long URL. */
const MAX_HEADER_KILOBYTES = 256;
const HEADER_SECONDS = 60;
/** Longer than load balancers keep an idle connection, so that it is never the broker that closes one as it is reused. */
const KEEP_ALIVE_SECONDS = 75;

export interface Listener {
  readonly url: string;
  /** Takes no more connections, and resolves when the requests in flight are answered or their time is up. */
  readonly stop: () => Promise<void>;
}

export async function listen(app: Express, { host, port, shutdownSeconds }: Settings): Promise<Listener> {
  const server = createServer({
    ...messageClassesOf(app),
    maxHeaderSize: MAX_HEADER_KILOBYTES * 1024,
    keepAliveTimeout: KEEP_ALIVE_SECONDS * 1000,
    // The app limits a request's time itself, so as to say why.
    requestTimeout: 0,
  });
  server.headersTimeout = HEADER_SECONDS * 1000;
  // The last request on each connection. One that waits behind another never closes if the connection does.
  const inFlight = new Map<Duplex, ServerResponse>();
  const hangUpIfDone = (): void => {
    if (!server.listening && inFlight.size === 0) server.closeAllConnections();
  };
  const release = (socket: Duplex): void => {
    inFlight.delete(socket);
    hangUpIfDone();
  };
  const take: RequestListener = (request, response) => {
    const { socket } = request;
    inFlight.set(socket, response);
    if (!server.listening) response.shouldKeepAlive = false;
    response.on('close', () => {
      if (inFlight.get(socket) === response) release(socket);
    });
    app(request, response);
  };
  server.on('connection', (socket) => socket.on('close', () => release(socket)));
  server.on('request', take).on('checkContinue', take).on('clientError', refuseMalformed);

  await once(server.listen(port, host), 'listening').catch((error: unknown) => {
    throw new InputError(
      codeOf(error) === 'EADDRINUSE'
        ? `Port ${port} is in use on ${host}. Stop what is listening there, or choose another with --port.`
        : `Cannot listen on ${host}, port ${port} (${messageOf(error)}). Check --host and --port.`,
    );
  });
  const address = server.address();
  const shown = ['0.0.0.0', '::'].includes(host) ? '127.0.0.1' : host;
  return {
    url: `http://${shown.includes(':') ? `[${shown}]` : shown}:${typeof address === 'object' && address ? address.port : port}`,
    async stop() {
      const closed = new Promise((resolve) => server.close(resolve));
      const deadline = setTimeout(() => server.closeAllConnections(), shutdownSeconds * 1000);
      for (const response of inFlight.values()) response.shouldKeepAlive = false;
      hangUpIfDone();
      await closed;
      clearTimeout(deadline);
    },
  };
}

/**
 * Express gives each request and response its own prototypes. Changing an object's prototype makes V8 slow with it, so
 * they are made with the right ones from the start.
 */
function messageClassesOf(app: Express): ServerOptions {
  class Request extends IncomingMessage {}
  class Response<Incoming extends IncomingMessage> extends ServerResponse<Incoming> {}
  Object.setPrototypeOf(Request.prototype, app.request);
  Object.setPrototypeOf(Response.prototype, app.response);
  Object.assign(app, { request: Request.prototype, response: Response.prototype });
  return { IncomingMessage: Request, ServerResponse: Response };
}

const refusals: Readonly<Record<string, [status: number, message: string]>> = {
  HPE_HEADER_OVERFLOW: [431, `The URL and headers are longer than the limit of ${MAX_HEADER_KILOBYTES} KB.`],
  ERR_HTTP_REQUEST_TIMEOUT: [408, `The headers did not arrive within the limit of ${HEADER_SECONDS} seconds.`],
};

/** Node's own refusals have no body, and so name no cause. */
function refuseMalformed(error: Error, socket: Duplex): void {
  if (!socket.writable) return;
  const [status, message] = refusals[codeOf(error) ?? ''] ?? [
    400,
    'The request is not valid HTTP. Is its URL escaped?',
  ];
  const body = JSON.stringify({ error: message });
  const head = ['content-type: application/hal+json', `content-length: ${body.length}`, 'connection: close'];
  socket.end([`HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}`, ...head, '', body].join('\r\n'));
  setTimeout(() => socket.destroy(), 1000).unref();
}
