import { Ajv } from 'ajv';
import { Router } from 'express';
import { parse } from 'yaml';
import type { Line, Order, OrderBook } from './order-book.js';
import { openApiOf, type Variant } from './variant.js';

const readYaml: (text: string) => object = parse;

/** Input is checked against the OpenAPI document itself, so the two cannot drift apart. */
export function restRoutes(book: OrderBook, variant: Variant): Router {
  const ajv = new Ajv({ strict: false }).addSchema(readYaml(openApiOf(variant)), 'openapi');
  const isNewOrder = ajv.compile<{ lines: Line[] }>({ $ref: 'openapi#/components/schemas/NewOrder' });
  const isStatus = ajv.compile<string>({ $ref: 'openapi#/components/schemas/Status' });
  const view = (order: Order): object =>
    Object.fromEntries(Object.entries(order).filter(([field]) => !variant.droppedFromRest?.includes(field)));

  return Router()
    .get('/orders', ({ query: { status } }, response) => {
      if (status === undefined || isStatus(status)) response.json(book.list(status).map(view));
      else response.status(400).json({ error: 'There is no such status.' });
    })
    .post('/orders', (request, response) => {
      const body: unknown = request.body;
      if (!isNewOrder(body)) {
        response.status(400).json({ error: ajv.errorsText(isNewOrder.errors, { dataVar: 'body' }) });
        return;
      }
      const order = book.place(body.lines.map(({ sku, quantity }) => ({ sku, quantity })));
      response.status(201).location(`/orders/${order.id}`).json(view(order));
    })
    .get('/orders/:id', ({ params: { id } }, response) => {
      const order = book.find(Number(id));
      if (!/^[1-9]\d*$/.test(id)) response.status(400).json({ error: 'An id is a positive integer.' });
      else if (order) response.json(view(order));
      else response.status(404).json({ error: 'There is no such order.' });
    });
}
