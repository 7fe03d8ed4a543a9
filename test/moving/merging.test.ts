import { describe, expect, test } from 'vitest';
import { ordersDocument } from '../broker/orders-specs.js';
import { engines, testBroker } from '../support/broker.js';
import { canIDeploy, given } from '../support/given.js';
import { exportOf, recordsIn } from './answers.js';

const ofWeb = { of: ['web', '1'] };
const verdict = async (broker) => (await canIDeploy(broker, 'web', '1', 'production')).summary.deployable;

describe.each(engines)('an import into a broker on %s that has a history', (engine) => {
  /** Two brokers with the same past, in which web 1 can be deployed. */
  async function twins() {
    const [source, target] = [await testBroker(), await testBroker(engine)];
    await given(source).pact('web', '1', 'orders').verified('orders', '1').deployed('orders', '1', 'production');
    await target.call('POST', '/import', await exportOf(source));
    return [source, target];
  }

  test('brings a later export of the same history up to date', async () => {
    const [source, target] = await twins();
    await given(source).verified('orders', '2', { ...ofWeb, success: false });
    await given(source).deployed('orders', '2', 'production').policy('orders', 'all');

    await target.call('POST', '/import', await exportOf(source));

    expect(recordsIn(await exportOf(target))).toEqual(recordsIn(await exportOf(source)));
  });

  test('adds other pacticipants beside its own', async () => {
    const [[, target], other] = [await twins(), await testBroker()];
    await given(other).pact('billing', '1', 'stock').deployed('stock', '1', 'production');

    await target.call('POST', '/import', await exportOf(other));

    expect(await verdict(target)).toBe(true);
    expect((await canIDeploy(target, 'billing', '1', 'production')).summary.deployable).toBe(null);
  });

  test('does not let an old export bring back a pass or a deployment', async () => {
    const [source, target] = await twins();
    await given(target).verified('orders', '1', { ...ofWeb, success: false });
    await given(target).deployed('orders', '2', 'production');
    const before = await exportOf(target);

    const { imported, warnings } = await target.call('POST', '/import', await exportOf(source));

    expect(imported).toEqual({});
    expect(warnings).toContain('In the broker, orders 1 is no longer live in production.');
    expect(await exportOf(target)).toBe(before);
  });

  const approval = (broker) =>
    broker.call('POST', '/pacticipants/orders/approvals', { changeIds: ['a-change'], reason: 'Agreed' });

  test.each([
    [
      'a pass against its failure',
      (here) => given(here).verified('orders', '1', { ...ofWeb, success: false }),
      (there) => given(there).verified('orders', '1', ofWeb),
      'The broker has other results of orders 1',
    ],
    [
      'a deployment against a later one of its own',
      (here) => given(here).version('orders', '2').deployed('orders', '2', 'production'),
      (there) => given(there).version('orders', '2').deployed('orders', '1', 'production'),
      'The broker has a later deployment of orders in production',
    ],
    [
      'another pact for a version',
      (here) => given(here).pact('web', '2', 'orders', { edition: 'a new one' }),
      (there) => given(there).pact('web', '2', 'orders'),
      'web 2 has another contract with orders',
    ],
    [
      'a proof against its unproven spec',
      (here) => given(here).spec('orders', '1', ordersDocument(['id']), { proven: false }),
      (there) => given(there).spec('orders', '1', ordersDocument(['id'])),
      'orders 1 has another spec, or another proof of it',
    ],
    [
      'a newer head against its own',
      (here) => given(here).version('orders', '2'),
      (there) => given(there).version('orders', '3'),
      'the broker has versions that the import lacks',
    ],
    [
      'an approval that it took back',
      (here) => approval(here).then(() => here.call('DELETE', '/pacticipants/orders/approvals/a-change')),
      approval,
      'The broker has deleted something since',
    ],
  ])('refuses %s', async (_, here, there, message) => {
    const [source, target] = await twins();
    await there(source);
    await here(target);
    const before = await exportOf(target);

    const { status, body } = await target.send('POST', '/import', await exportOf(source));

    expect([status, body.error]).toEqual([409, expect.stringMatching(message)]);
    expect(await exportOf(target)).toBe(before);
  });
});
