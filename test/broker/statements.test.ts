import { expect, test } from 'vitest';
import { engines, testBroker } from '../support/broker.js';
import { canIDeploy, contractOf, given, pactOf } from '../support/given.js';
import { ordersDocument, reading } from './orders-specs.js';

async function statementsOf(broker, request) {
  const count = async () =>
    Number(
      /^troth_database_statements_total (\d+)/m.exec(
        (await broker.send('GET', '/metrics', undefined, { accept: 'text/plain' })).text,
      )[1],
    );
  const counts = [];
  // The least of a few tries leaves out a first analysis, and the outbox's own polling.
  for (let attempt = 0; attempt < 3; attempt++) {
    const [first, before] = [await count(), await count()];
    await request(attempt);
    counts.push((await count()) - before - (before - first));
  }
  return counts.sort((a, b) => a - b)[1];
}

async function costsWith(engine, consumers, rounds) {
  const broker = await testBroker(engine);
  const names = Array.from({ length: consumers }, (_, index) => `consumer-${index}`);
  const story = given(broker)
    .spec('stock', '1', ordersDocument(['id', 'total']))
    .deployed('stock', '1', 'production')
    .spec('stock', '2', ordersDocument(['id']));
  for (let round = 1; round <= rounds; round++) {
    for (const name of names) {
      story.pact(name, `${round}`, 'stock', reading('id')).pact(name, `${round}`, 'orders', { edition: `${round}` });
      story.verified('orders', `${round}`).deployed(name, `${round}`, 'production');
    }
    story.deployed('orders', `${round}`, 'production');
  }
  await story;
  const contracts = names.map((provider) => contractOf('caller', provider, pactOf('caller', provider)));
  const publish = (version) =>
    broker.call('POST', '/contracts/publish', {
      pacticipantName: 'caller',
      pacticipantVersionNumber: `${version}`,
      branch: 'main',
      contracts,
    });
  await publish('first');
  await given(broker).pact('plain', '1', 'orders').verified('orders', `${rounds}`);

  const passes = (name, version) => async () =>
    expect((await canIDeploy(broker, name, version, 'production')).summary.deployable).toBe(true);
  const toVerify = {
    consumerVersionSelectors: [{ mainBranch: true }, { deployedOrReleased: true }],
    providerVersionBranch: 'main',
    includeWipPactsSince: '2020-01-01',
  };
  return {
    consumer: await statementsOf(broker, passes('plain', '1')),
    provider: await statementsOf(broker, passes('orders', `${rounds}`)),
    providerWithSpecs: await statementsOf(broker, passes('stock', '2')),
    toVerify: await statementsOf(broker, () =>
      broker.call('POST', '/pacts/provider/orders/for-verification', toVerify),
    ),
    publish: await statementsOf(broker, publish),
  };
}

test.each(engines)('hot requests on %s run a fixed number of statements', async (engine) => {
  const expected = { consumer: 1, provider: 2, providerWithSpecs: 6, toVerify: 1, publish: 8 };
  expect(await costsWith(engine, 1, 1)).toEqual(expected);
  expect(await costsWith(engine, 6, 4)).toEqual(expected);
});
