import { once } from 'node:events';
import express, { type ErrorRequestHandler } from 'express';
import { graphqlRoutes } from './graphql-routes.js';
import { OrderBook } from './order-book.js';
import { pactRoutes } from './pact-routes.js';
import { restRoutes } from './rest-routes.js';
import type { Variant } from './variant.js';

export interface RunningOrders {
  readonly url: string;
  readonly stateChangeUrl: string;
  readonly messageUrl: string;
  close(): Promise<void>;
}

const refuseUnreadableBody: ErrorRequestHandler = (error, _request, response, next) => {
  if (error instanceof SyntaxError) response.status(400).json({ error: 'The body is not a JSON object.' });
  else next(error);
};

/** Starts the provider on loopback. Port 0 takes any that is free. */
export async function startOrders(variant: Variant = {}, port = 0): Promise<RunningOrders> {
  const book = new OrderBook();
  const server = express()
    .use(express.json(), restRoutes(book, variant), graphqlRoutes(book, variant))
    .use('/_pact', pactRoutes(book))
    .use(refuseUnreadableBody)
    .listen(port, '127.0.0.1');
  await once(server, 'listening');

  const address = server.address();
  const url = `http://127.0.0.1:${typeof address === 'object' && address ? address.port : port}`;
  return {
    url,
    stateChangeUrl: `${url}/_pact/states`,
    messageUrl: `${url}/_pact/messages`,
    async close() {
      await once(server.close(), 'close');
    },
  };
}
