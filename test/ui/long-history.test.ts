import { expect, test } from 'vitest';
import { engines, testBroker } from '../support/broker.js';
import { addVersions, watchQueries } from '../support/long-history.js';
import { openShop } from './shop.js';
import { visit } from './visit.js';

test.each(engines)('on %s, no page reads or shows more with 5,000 versions of each service', async (engine) => {
  const broker = await testBroker(engine);
  const { everyKind, badges } = await openShop(broker);
  const { db, measure, planAgain } = await watchQueries(broker);

  async function costOf(path) {
    await planAgain();
    const { reply, cost: ofQueries } = await measure(() => visit(broker, path));
    const cost = { status: reply.status, elements: reply.tags('*').length, ...ofQueries };
    expect(cost, path).toMatchObject({ status: 200, scans: [] });
    expect(cost.returned, path).toBeGreaterThan(0);
    return cost;
  }
  async function costsOf(paths) {
    const costs = {};
    for (const path of paths) costs[path] = await costOf(path);
    return costs;
  }

  const matrix = '/matrix/provider/orders/consumer/web';
  const busiest = ['/', matrix];
  // A filtered page searches a longer stretch, which must have an end too.
  const others = [
    ...everyKind,
    ...badges.filter((path) => path.endsWith('.svg')),
    `${matrix}?result=failed`,
    `${matrix}?consumerBranch=main&providerBranch=main`,
    `${matrix}?providerVersion=v1`,
  ];
  await addVersions(db, 1, 50);
  const with50 = await costsOf(busiest);
  await addVersions(db, 51, 1100);
  const with1100 = await costsOf(others);
  await addVersions(db, 1101, 5000);
  for (const earlier of [with50, with1100]) {
    for (const [path, { read, ...cost }] of Object.entries(earlier)) {
      const now = await costOf(path);
      expect(now, path).toMatchObject(cost);
      // PostgreSQL may choose between two good indexes.
      expect(now.read, path).toBeLessThanOrEqual(read * 1.25 + 10);
    }
  }
});
