import { describe, expect, it } from 'vitest';
import { pactOf, stubOf } from './running-stub.js';

const files = {
  'openapi.yaml': `
openapi: 3.0.3
servers: [{ url: /v1 }]
paths:
  /orders:
    get:
      responses:
        200:
          content:
            application/json:
              schema: { properties: { total: { type: integer }, items: { type: array, items: &order { $ref: '#/components/schemas/Order' } } } }
    post:
      requestBody: &body { required: true, content: { application/json: { schema: *order } } }
      responses:
        201: &one { content: { application/json: { schema: *order } } }
        422: { content: { application/json: { schema: { required: [message], properties: { message: { type: string } } } } } }
  /orders/{orderId}:
    parameters: [{ name: orderId, in: path, required: true, schema: { type: integer } }]
    get: { responses: { 200: *one, 404: { description: none } } }
    put: { requestBody: *body, responses: { 200: *one } }
    post: { requestBody: *body, responses: { 201: *one } }
    patch: { requestBody: { content: { application/json: {} } }, responses: { 200: *one } }
    delete: { responses: { 204: { description: gone } } }
  /report:
    get:
      security: [{ key: [] }]
      responses:
        200:
          headers: { X-Rows: { schema: { type: integer, example: 1 } } }
          content: { text/csv: { example: 'a,b' }, application/json: { example: [[a, b]] } }
components:
  securitySchemes: { key: { type: apiKey, in: header, name: X-Key } }
  schemas:
    Order:
      type: object
      required: [id, sku]
      properties:
        id: { type: integer, readOnly: true }
        sku: { type: string, pattern: '^[A-Z]{3}$' }
        note: { type: string }
        pin: { type: string, writeOnly: true }
`,
};

describe('a stub of an OpenAPI document', () => {
  it('generates replies that are the same for one seed', async () => {
    const [one, again, other] = [await stubOf(files), await stubOf(files), await stubOf(files, { seed: 'other' })];
    const reply = await one.call('GET /v1/orders/7');
    expect(reply).toEqual([200, { id: 7, sku: expect.stringMatching(/^[A-Z]{3}$/), note: expect.any(String) }]);
    expect(await again.call('GET /v1/orders/7')).toEqual(reply);
    expect(await other.call('GET /v1/orders/7')).not.toEqual(reply);
  });

  it('gives examples, in the type and with the status that the request prefers', async () => {
    const { call, send } = await stubOf(files);
    expect(await call('GET /report', undefined, { 'x-key': 'k' })).toEqual([200, [['a', 'b']]]);
    const csv = await send('GET /report', undefined, { 'x-key': 'k', accept: 'text/csv' });
    expect([csv.headers.get('x-rows'), await csv.text()]).toEqual(['1', 'a,b']);
    expect(await call('GET /orders/7', undefined, { prefer: 'code=404' })).toEqual([404, '']);
  });

  it('refuses what the document does not allow', async () => {
    const { call, send } = await stubOf(files);
    expect(await call('POST /orders', {})).toEqual([422, { message: 'request.body.sku is required' }]);
    expect(await call('GET /orders/x')).toEqual([
      400,
      {
        error: 'The stub refuses the request.',
        problems: ['request.path.orderId is "x", but must be of type integer'],
      },
    ]);
    const replies = [
      send('GET /report'),
      send('GET /nowhere'),
      send('DELETE /orders'),
      send('GET /orders', undefined, { accept: 'image/png' }),
      send('POST /orders', {}, { 'content-type': 'text/plain' }),
    ];
    expect((await Promise.all(replies)).map(({ status }) => status)).toEqual([401, 404, 405, 406, 415]);
  });

  it('remembers what was created, changed and deleted', async () => {
    const { call, send } = await stubOf(files, { stateful: true });
    expect(await call('GET /orders')).toEqual([200, { total: 0, items: [] }]);
    const created = await send('POST /orders', { sku: 'ABC', note: 'fragile', pin: '1234' });
    expect([created.status, created.headers.get('location')]).toEqual([201, '/orders/1']);
    expect(await call('POST /orders', { sku: 'DEF' })).toEqual([201, { id: 2, sku: 'DEF' }]);
    expect(await call('GET /v1/orders/1')).toEqual([200, { id: 1, sku: 'ABC', note: 'fragile' }]);
    expect(await call('PATCH /orders/1', { sku: 'XYZ' })).toEqual([200, { id: 1, sku: 'XYZ', note: 'fragile' }]);
    expect(await call('PUT /orders/1', { sku: 'NEW' })).toEqual([200, { id: 1, sku: 'NEW' }]);
    expect(await call('DELETE /orders/2')).toEqual([204, '']);
    expect((await call('GET /orders/2'))[0]).toBe(404);
    expect(await call('GET /orders')).toEqual([200, { total: 1, items: [{ id: 1, sku: 'NEW' }] }]);
    expect(await call('POST /orders/9', { sku: 'OWN' })).toEqual([201, { id: 9, sku: 'OWN' }]);
    await call('POST /_troth/reset');
    expect((await call('GET /orders/1'))[0]).toBe(404);
  });

  it('stores nothing from a request that a fault fails', async () => {
    const faults = { faults: [{ kind: 'error', endpoint: 'POST /orders', status: 503 }] };
    const { call } = await stubOf(files, { stateful: true, faults });
    expect((await call('POST /v1/orders', { sku: 'ABC' }))[0]).toBe(503);
    expect(await call('GET /v1/orders')).toEqual([200, { total: 0, items: [] }]);
  });

  it('answers what no pact does', async () => {
    const pact = pactOf({
      description: 'order 7',
      request: { method: 'GET', path: '/orders/7' },
      response: { body: { id: 7 } },
    });
    const { call, requests } = await stubOf({ ...files, 'pact.json': pact });
    await call('GET /orders/7');
    await call('GET /orders/8');
    expect(requests().map(({ answeredBy }) => answeredBy)).toEqual(['order 7', 'GET /orders/{orderId}']);
  });
});
