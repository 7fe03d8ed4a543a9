import assert from 'node:assert/strict';
import { MatchersV3, PactV4 } from '@pact-foundation/pact';
import { despiteMockRace } from '../mock-race.js';
import { amountDue, mayRefund, orderToBill } from './invoices.js';

const { fromProviderState, integer, number, regex } = MatchersV3;

/** Billing's consumer tests. Pact JS writes `billing-orders.json`, a V4 pact of HTTP and messages, into the folder. */
export const writeBillingPact = (dir: string): Promise<void> => despiteMockRace(() => runTests(dir));

async function runTests(dir: string): Promise<void> {
  const pact = (): PactV4 => new PactV4({ consumer: 'billing', provider: 'orders', dir, logLevel: 'error' });

  await pact()
    .addInteraction()
    .given('an order exists')
    .uponReceiving('read an order to bill')
    .withRequest('GET', fromProviderState('/orders/${id}', '/orders/7'))
    .willRespondWith(200, (response) =>
      response.jsonBody({ total: number(24.5), currency: regex('^[A-Z]{3}$', 'EUR') }),
    )
    .executeTest(async ({ url }) => assert.equal(await amountDue(url, 7), '24.50 EUR'));

  await pact()
    .addAsynchronousInteraction()
    .given('an order exists', { status: 'shipped' })
    .expectsToReceive('an order was shipped', (message) =>
      message.withJSONContent({ type: 'order-shipped', orderId: integer(7) }).withMetadata({ topic: 'orders' }),
    )
    .executeTest(({ contents }) => {
      assert.equal(orderToBill(JSON.stringify(contents.content)), 7);
      return Promise.resolve();
    });

  await pact()
    .addSynchronousInteraction('ask whether an order can be refunded')
    .given('an order exists')
    .withRequest((request) => request.withJSONContent({ orderId: integer(7) }))
    .withResponse((response) => response.withJSONContent({ refundable: true }))
    .executeTest(({ Response: [answer] }) => {
      assert.ok(Buffer.isBuffer(answer?.content) && mayRefund(answer.content.toString()));
      return Promise.resolve();
    });
}
