import assert from 'node:assert/strict';
import { MatchersV3, PactV3, SpecificationVersion } from '@pact-foundation/pact';
import { despiteMockRace } from '../mock-race.js';
import { OrdersClient } from './orders-client.js';

const { eachLike, fromProviderState, integer, regex, string } = MatchersV3;
const json = { 'Content-Type': 'application/json' };

/** The web shop's consumer tests. Pact JS writes `web-orders.json`, a V3 pact, into the folder. */
export const writeWebPact = (dir: string): Promise<void> => despiteMockRace(() => runTests(dir));

async function runTests(dir: string): Promise<void> {
  const pact = new PactV3({
    consumer: 'web',
    provider: 'orders',
    dir,
    spec: SpecificationVersion.SPECIFICATION_VERSION_V3,
    logLevel: 'error',
  });

  await pact
    .given('an order exists')
    .uponReceiving('show an order')
    .withRequest({ method: 'GET', path: fromProviderState('/orders/${id}', '/orders/7') })
    .willRespondWith({
      status: 200,
      headers: json,
      body: { id: integer(7), lines: eachLike({ sku: string('teapot'), quantity: integer(2) }) },
    })
    .executeTest(async ({ url }) => {
      assert.deepEqual(await new OrdersClient(url).findOrder(7), { id: 7, lines: [{ sku: 'teapot', quantity: 2 }] });
    });

  await pact
    .given('an order does not exist', { id: 404 })
    .uponReceiving('show an order that is gone')
    .withRequest({ method: 'GET', path: '/orders/404' })
    .willRespondWith({ status: 404 })
    .executeTest(async ({ url }) => {
      assert.equal(await new OrdersClient(url).findOrder(404), undefined);
    });

  await pact
    .given('an order exists', { status: 'shipped' })
    .uponReceiving('list the shipped orders')
    .withRequest({ method: 'GET', path: '/orders', query: { status: 'shipped' } })
    .willRespondWith({ status: 200, headers: json, body: eachLike({ id: integer(7), status: 'shipped' }) })
    .executeTest(async ({ url }) => {
      assert.deepEqual(await new OrdersClient(url).shippedOrders(), [{ id: 7, status: 'shipped' }]);
    });

  await pact
    .uponReceiving('place an order')
    .withRequest({ method: 'POST', path: '/orders', headers: json, body: { lines: [{ sku: 'teapot', quantity: 2 }] } })
    .willRespondWith({ status: 201, headers: { Location: regex('^/orders/\\d+$', '/orders/8') } })
    .executeTest(async ({ url }) => {
      assert.equal(await new OrdersClient(url).buy('teapot', 2), '/orders/8');
    });
}
