import { describe, expect, test } from 'vitest';
import { engines, testBroker } from '../support/broker.js';
import { given } from '../support/given.js';
import { q } from './answers.js';
import { ordersDocument, reading } from './orders-specs.js';

async function planOf(broker, ...versions) {
  const { possible, steps, blockers, openings } = await broker.get(
    `/deployment-plan?environment=production&${q(...versions)}`,
  );
  const kinds = (reasons) => reasons.map(({ kind }) => kind);
  const names = steps.map(({ deploy }) =>
    deploy
      .map(({ pacticipant }) => pacticipant)
      .sort()
      .join(' + '),
  );
  return possible ? { steps: names, openings: kinds(openings) } : { blockers: kinds(blockers) };
}

const live = (broker) =>
  given(broker)
    .pact('web', '1', 'orders', { edition: 'old' })
    .verified('orders', '1')
    .deployed('web', '1', 'production')
    .deployed('orders', '1', 'production');

describe.each(engines)('deployment plans on %s', (engine) => {
  test('go from blocked, to one shared step, to an order, as results come in', async () => {
    const broker = await testBroker(engine);
    await live(broker).pact('web', '2', 'orders', { edition: 'new' }).version('orders', '2');
    expect(await planOf(broker, 'web 2', 'orders 2')).toEqual({ blockers: ['verification-missing'] });

    await given(broker).verified('orders', '2', { of: ['web', '2'] });
    expect(await planOf(broker, 'web 2', 'orders 2')).toEqual({
      steps: ['orders + web'],
      openings: ['verification-missing', 'verification-missing'],
    });

    await given(broker).verified('orders', '2', { of: ['web', '1'] });
    expect(await planOf(broker, 'web 2', 'orders 2')).toEqual({ steps: ['orders', 'web'], openings: [] });
  });

  test('bring a new provider before its consumer, and keep a release safe to the end', async () => {
    const broker = await testBroker(engine);
    await live(broker).pact('web', '2', 'users').verified('users', '1').version('orders', '2');
    expect(await planOf(broker, 'orders 2', 'web 2', 'users 1')).toEqual({
      steps: ['users', 'web', 'orders'],
      openings: [],
    });

    await given(broker).released('web', '1', 'production');
    expect(await planOf(broker, 'orders 2', 'web 2', 'users 1')).toEqual({ blockers: ['verification-missing'] });
  });

  test('make a breaking change after its old users have gone, and before its new ones come', async () => {
    const broker = await testBroker(engine);
    await given(broker)
      .spec('orders', '1', ordersDocument(['id', 'total']))
      .spec('orders', '2', ordersDocument(['id', 'total'], { total: { nullable: true } }))
      .pact('billing', '1', 'orders', reading('total'))
      .pact('billing', '2', 'orders', reading('id'))
      .pact('reports', '1', 'orders', reading('total'))
      .deployed('orders', '1', 'production')
      .deployed('billing', '1', 'production');
    expect(await planOf(broker, 'reports 1', 'orders 2', 'billing 2')).toEqual({
      steps: ['billing', 'orders', 'reports'],
      openings: [],
    });
    expect(await planOf(broker, 'orders 2')).toEqual({ blockers: ['breaking-change-in-use'] });
  });

  test('refuse a service that is named twice, or a version that is not known', async () => {
    const broker = await testBroker(engine);
    await live(broker);
    await expect(planOf(broker, 'web 1', 'web 2')).rejects.toThrow(/gave 400.*q names web twice/);
    await expect(planOf(broker, 'web 1', 'orders 9')).rejects.toThrow(/gave 400.*orders has no version 9/);
  });
});

test('a chain of 200 new services is deployed from its far end', async () => {
  const broker = await testBroker();
  const names = Array.from({ length: 200 }, (_, index) => `service-${index}`);
  const story = given(broker).environment('production');
  for (const [index, provider] of names.slice(1).entries())
    story.pact(names[index], '1', provider).verified(provider, '1');
  await story;
  expect(await planOf(broker, ...names.map((name) => `${name} 1`))).toEqual({
    steps: names.toReversed(),
    openings: [],
  });
});
