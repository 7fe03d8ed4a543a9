import { Router, type Request } from 'express';
import { buildSchema, graphql } from 'graphql';
import type { OrderBook } from './order-book.js';
import { graphqlSchemaOf, type Variant } from './variant.js';

type Operation = { query?: string; operationName?: string; variables?: Record<string, unknown> } | undefined;

export function graphqlRoutes(book: OrderBook, variant: Variant): Router {
  const schema = buildSchema(graphqlSchemaOf(variant));
  const rootValue = {
    order: ({ id }: { id: number }) => book.find(id),
    orders: ({ status }: { status?: string | null }) => book.list(status ?? undefined),
  };

  return Router().post('/graphql', async ({ body }: Request<object, unknown, Operation>, response) => {
    const { query = '', operationName, variables } = body ?? {};
    response.json(await graphql({ schema, rootValue, source: query, operationName, variableValues: variables }));
  });
}
