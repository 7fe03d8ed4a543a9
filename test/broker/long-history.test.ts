import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { engines, testBroker } from '../support/broker.js';
import { addVersions, watchQueries } from '../support/long-history.js';
import { openShop } from '../ui/shop.js';

const pact = '/pacts/provider/orders/consumer/web';
const asking = (name, version) => `/matrix?q[][pacticipant]=${name}&q[][version]=${version}&latestby=cvp`;
const selecting = (...consumerVersionSelectors) => [
  '/pacts/provider/orders/for-verification',
  { consumerVersionSelectors, providerVersionBranch: 'main', includeWipPactsSince: '2020-01-01' },
];

/** What pipelines ask. */
const requests = [
  ...[asking('web', 'v1'), asking('web', 'v2'), asking('orders', 'v1'), asking('orders', 'v2')].flatMap((question) =>
    ['environment=prod', 'latest=true&mainBranch=true', 'latest=true&tag=rc', 'latest=true'].map((target) => [
      `${question}&${target}`,
    ]),
  ),
  [`${asking('web', 'v1')}&q[][pacticipant]=orders&q[][branch]=main&q[][latest]=true`],
  ['/deployment-plan?environment=prod&q[][pacticipant]=web&q[][version]=v3&q[][pacticipant]=orders&q[][version]=v2'],
  selecting(),
  selecting({ mainBranch: true }, { deployedOrReleased: true }),
  selecting({ matchingBranch: true }, { tag: 'rc', latest: true }, { latest: true }),
  ['/pacts/provider/orders/owed-verifications'],
  ['/pacts/provider/orders/latest'],
  ['/pacts/latest'],
  [`${pact}/latest`],
  [`${pact}/version/v2`],
  [`${pact}/branch/main/latest`],
  ['/pacticipants/web/versions/v1'],
  ['/pacticipants/web/latest-version'],
  ['/provider-contracts/provider/orders/environment/prod/latest'],
];

test.each(engines)(
  'on %s, what pipelines ask reads no more with 3,000 versions of each service than with 50',
  async (engine) => {
    const broker = await testBroker(engine);
    await openShop(broker);
    const { db, measure, planAgain } = await watchQueries(broker);
    async function costs() {
      const all = [];
      for (const [path, body] of requests)
        all.push((await measure(() => broker.call(body ? 'POST' : 'GET', path, body))).cost);
      return all;
    }

    await costs();
    await addVersions(db, 1, 50);
    const with50 = await costs();
    await addVersions(db, 51, 3000);
    const tables = 'pacticipants, versions, refs, ref_versions, publications, contracts, verifications, deployments';
    const moments = {
      'with plans made for empty tables': () => undefined,
      ...(engine === 'postgres' && {
        'planned again': planAgain,
        'with statistics': () => sql.raw(`analyze ${tables}`).execute(db),
      }),
    };
    for (const [moment, reach] of Object.entries(moments)) {
      await reach();
      for (const [index, { read, ...cost }] of (await costs()).entries()) {
        const [name, before] = [`${JSON.stringify(requests[index])}, ${moment}`, with50[index]];
        expect.soft(cost, name).toEqual({ statements: before.statements, returned: before.returned, scans: [] });
        // PostgreSQL may choose between two good indexes.
        expect.soft(read, name).toBeLessThanOrEqual(Math.min(before.read * 2 + 20, 500));
      }
    }
  },
);
