import { describe, expect, onTestFinished, test } from 'vitest';
import { openDatabase } from '../../broker/db/open.js';
import { now } from '../../broker/db/clock.js';
import { transact } from '../../broker/db/transact.js';
import { planClean } from '../../broker/housekeeping/clean-plan.js';
import { carryOut } from '../../broker/housekeeping/clean.js';
import { ordersDocument } from '../broker/orders-specs.js';
import { engines, testBroker } from '../support/broker.js';
import { canIDeploy, given } from '../support/given.js';
import { trothHere } from '../support/in-process.js';
import { answersOf, exportOf, versionsIn } from './answers.js';
import { playHistory, seeds } from './histories.js';

const all = { keepDays: 0, keepVersions: 1 };

describe.each(engines)('on %s', (engine) => {
  test.each(seeds(`clean-${engine}`))('history %s gives the same answers on what clean keeps', async (seed) => {
    const [untouched, broker] = [
      await testBroker('sqlite', { databaseUrl: 'sqlite::memory:' }),
      await testBroker(engine),
    ];
    await playHistory(untouched, seed, { steps: 130, builds: 40 });
    await broker.call('POST', '/import', await exportOf(untouched));
    const history = await exportOf(broker);
    const retention = { ...all, includeTagged: true };

    const foreseen = await broker.call('POST', '/clean', { ...retention, dryRun: true });
    expect(await exportOf(broker)).toBe(history);
    const count = (await versionsIn(broker)).length;
    expect(await broker.call('POST', '/clean', retention)).toEqual({ ...foreseen, dryRun: false });

    const kept = await versionsIn(broker);
    expect(foreseen.removed.versions).toBeGreaterThan(0);
    expect(kept).toHaveLength(count - foreseen.removed.versions);
    expect(await answersOf(broker, kept)).toEqual(await answersOf(untouched, kept));
  });

  test('a version that is deployed while clean runs stays, with the pass that it needs', async () => {
    const broker = await testBroker(engine);
    await given(broker)
      .version('orders', '0')
      .pact('web', '1', 'orders', { edition: 'old' })
      .verified('orders', '1')
      .pact('web', '2', 'orders', { edition: 'older still' })
      .pact('web', '3', 'orders')
      .version('orders', '2');
    const database = await openDatabase(broker.databaseUrl);
    const { db } = database;
    onTestFinished(() => db.destroy());
    const retention = { since: now(), keepVersions: 1, includeTagged: false, keepTags: [] };
    const plan = await planClean(db, retention);
    expect(plan.versions.size).toBe(3);
    await given(broker).deployed('web', '1', 'production');

    await carryOut({ db, database, actor: { name: null }, write: (work) => transact(db, work) }, retention, plan);

    expect((await versionsIn(broker)).join(' ')).toBe('orders,2 orders,1 orders,0 web,3 web,1');
  });
});

test('the command keeps what is recent, live, tagged or a head, and says what goes', async () => {
  const broker = await testBroker();
  for (let version = 1; version <= 120; version++)
    await given(broker).pact('web', `${version}`, 'orders', { edition: `edition ${Math.min(version, 3)}` });
  await given(broker)
    .spec('orders', '1', ordersDocument(['id']), { branch: null })
    .spec('orders', '2', ordersDocument(['total']))
    .deployed('orders', '1', 'production')
    .deployed('orders', '2', 'production')
    .released('web', '2', 'production')
    .version('web', '4', { branch: 'fix' })
    .tagged('web', '5', 'old')
    .tagged('web', '6', 'old')
    .tagged('web', '7', 'store')
    .tagged('web', '8', 'store');
  await canIDeploy(broker, 'web', '1', 'production');
  const clean = async (flags) => (await trothHere(`clean -b ${broker.url} --keep-versions 1 ${flags}`)).stdout;
  const left = async () => (await versionsIn(broker)).join(' ');

  expect(await clean('')).toBe('Removed 0 versions, 0 contracts, 0 specs and 0 stored analyses.\n');
  expect(await clean('--keep-days 0 --dry-run')).toMatch(
    /^PACTICIPANT.*\norders\W+1\nweb\W+113\n\nWould remove 114 versions, 1 contract, 1 spec and 1 stored analysis\.\n$/s,
  );
  await clean('--keep-days 0');
  expect(await left()).toBe('orders,2 web,120 web,8 web,7 web,6 web,5 web,4 web,2');
  await clean('--keep-days 0 --include-tagged --keep-tag store');
  expect(await left()).toBe('orders,2 web,120 web,8 web,7 web,6 web,4 web,2');
});

test('a request that may not mean what it says removes nothing', async () => {
  const broker = await testBroker();
  await given(broker).version('web', '1').version('web', '2');

  expect((await broker.send('POST', '/clean', { ...all, dryrun: true })).body.error).toMatch(/dryrun is not a known/);
  expect(await trothHere(`clean -b ${broker.url} --keep-days 0 --keep-versions 0`)).toMatchObject({ code: 2 });
  expect(await trothHere('clean --database-url sqlite:no-such.sqlite')).toMatchObject({
    code: 2,
    stderr: 'There is no database at no-such.sqlite. Check --database-url.\n',
  });
  expect(await versionsIn(broker)).toHaveLength(2);
});
