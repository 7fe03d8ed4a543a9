import { interaction } from '../support/given.js';

/** An OpenAPI document whose order has these required fields. `more` adds to the schema of each, by name. */
export const ordersDocument = (fields, more = {}) => ({
  openapi: '3.0.3',
  info: { title: 'Orders', version: '1' },
  paths: {
    '/orders/{id}': {
      get: {
        parameters: [{ name: 'id', in: 'path', required: true, schema: { type: 'string' } }],
        responses: {
          200: {
            description: 'An order',
            content: {
              'application/json': {
                schema: {
                  type: 'object',
                  required: fields,
                  properties: Object.fromEntries(fields.map((field) => [field, { type: 'integer', ...more[field] }])),
                },
              },
            },
          },
        },
      },
    },
  },
});

/** The options of a pact that reads one field of an order. */
export const reading = (field) => ({
  interactions: [
    interaction(`read the ${field}`, '/orders/1', {
      status: 200,
      headers: { 'Content-Type': 'application/json' },
      body: { [field]: 1 },
    }),
  ],
});
