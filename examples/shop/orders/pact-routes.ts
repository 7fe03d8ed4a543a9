import { Router, type Request } from 'express';
import type { Order, OrderBook } from './order-book.js';

interface StateChange {
  readonly state?: string;
  readonly action?: 'setup' | 'teardown';
  readonly params?: { readonly status?: Order['status']; readonly id?: number };
}

interface MessageRequest {
  readonly description?: string;
}

/** What a verifier needs of a provider under test. A real service mounts these in its tests only. */
export function pactRoutes(book: OrderBook): Router {
  let orderUnderTest: Order | undefined;

  return Router()
    .post('/states', ({ body: { state, action, params } }: Request<object, unknown, StateChange>, response) => {
      if (orderUnderTest) book.remove(orderUnderTest.id);
      orderUnderTest = undefined;

      if (action === 'teardown' || !state) response.json({});
      else if (state === 'an order exists') {
        orderUnderTest = book.place([{ sku: 'kettle', quantity: 3 }], params?.status);
        // The verifier puts this value wherever the pact says `${id}`.
        response.json({ id: orderUnderTest.id });
      } else if (state === 'an order does not exist' && params?.id) {
        book.remove(params.id);
        response.json({});
      } else response.status(400).json({ error: `There is no state "${state}".` });
    })
    .post('/messages', ({ body: { description } }: Request<object, unknown, MessageRequest>, response) => {
      const message = orderUnderTest && messageAbout(orderUnderTest, description);
      if (!message) {
        response.status(404).json({ error: 'There is no such message.' });
        return;
      }
      response.set('Pact-Message-Metadata', Buffer.from(JSON.stringify(message.metadata)).toString('base64'));
      response.json(message.contents);
    });
}

function messageAbout(order: Order, description?: string): { contents: object; metadata: object } | undefined {
  switch (description) {
    case 'an order was shipped':
      return { contents: { type: 'order-shipped', orderId: order.id }, metadata: { topic: 'orders' } };
    case 'ask whether an order can be refunded':
      return { contents: { refundable: order.status === 'placed' }, metadata: {} };
    default:
      return undefined;
  }
}
