import { readdirSync } from 'node:fs';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { ordersDocument, reading } from '../broker/orders-specs.js';
import { clientOf, engines, testBroker } from '../support/broker.js';
import { folderWith } from '../support/folders.js';
import { canIDeploy, given, versionPath } from '../support/given.js';
import { trothHere } from '../support/in-process.js';
import { answersOf, exportOf, framed, recordsIn, varietyOf } from './answers.js';
import { playHistory, seeds } from './histories.js';
import { pactBrokerFront } from './pact-broker-front.js';

// A Pact Broker gives times to the second, so the steps of a history are given a second each.
beforeAll(() => void vi.useFakeTimers({ toFake: ['Date'] }));
afterAll(() => void vi.useRealTimers());
const pass = (seconds) => vi.setSystemTime(Date.now() + seconds * 1000);

async function move(engine = 'sqlite') {
  const [source, target, folder] = [await testBroker(), await testBroker(engine), folderWith()];
  const front = await pactBrokerFront(source);
  const copy = (...flags) =>
    trothHere(['import', '--from', front.url, '-b', target.url, '--work-dir', folder, ...flags]);
  return { source, target, folder, front, copy };
}

const shop = (broker) =>
  given(broker)
    .pact('web', '1', 'orders')
    .verified('orders', '1')
    .verified('orders', '1', { success: false })
    .deployed('orders', '1', 'production')
    .deployed('web', '1', 'production');

const deployable = async (broker, version = '1') =>
  (await canIDeploy(broker, 'web', version, 'production')).summary.deployable;

test.each(engines.flatMap((engine) => seeds(`copy-${engine}`).map((seed) => ({ engine, seed }))))(
  'history $seed gives the same answers after a copy that was cut off and resumed',
  async ({ engine, seed }) => {
    const { source, target, folder, front, copy } = await move(engine);
    await playHistory(source, seed, { pactsOnly: true, pause: () => pass(1) });
    pass(7200);
    const documents = () => front.requests.filter((path) => /\/(version|verification-results)\//.test(path));
    front.change = () => (documents().length > 12 ? 500 : undefined);

    const cut = await copy();
    expect(cut.code).toBe(2);
    expect(cut.stderr).toContain('Nothing was imported. Run the same command again to resume');
    expect(recordsIn(await exportOf(target))).toEqual([]);
    const fetched = documents().slice(0, 8);

    Object.assign(front, { requests: [], change: () => undefined });
    const resumed = await copy();
    expect(resumed.code).toBe(0);
    expect(resumed.stderr).toMatch(/^Reading versions \(1\/3\): .*Reading pacts and results \(1\/\d\).*Importing/s);
    expect(resumed.stdout).toMatch(/^Imported \d+ records.*\nBoth brokers agree on what is live \(\d+ verdicts\)\.\n$/);
    expect(documents().filter((path) => fetched.includes(path))).toEqual([]);
    expect(readdirSync(folder)).toEqual([]);

    const answers = await answersOf(source);
    expect(await answersOf(target)).toEqual(answers);
    expect([...varietyOf(answers)]).toEqual(expect.arrayContaining([true, null]));
    const results = async (broker) =>
      recordsIn(await exportOf(broker))
        .filter((line) => line.startsWith('{"type":"verification"'))
        .map((line) => line.replace(/\.\d{6}Z/, ''));
    expect(await results(target)).toEqual(await results(source));
  },
);

test('a second copy brings what is new, and ends the deployment that was replaced', async () => {
  const { source, target, copy } = await move();
  await shop(source);
  await copy();
  expect(await deployable(target)).toBe(false);
  pass(1);
  await given(source)
    .verified('orders', '2', { of: ['web', '1'] })
    .deployed('orders', '2', 'production');

  const { code, stdout } = await copy('--output', 'json');

  expect({ code, ...JSON.parse(stdout) }).toEqual({
    code: 0,
    imported: { version: 1, 'ref-version': 1, verification: 1, deployment: 1 },
    alreadyThere: expect.any(Number),
    warnings: [],
    compared: 2,
    differences: [],
  });
  expect(await deployable(target)).toBe(true);
});

test('a result that arrives during the copy shows as a difference', async () => {
  const { source, target, front, copy } = await move();
  await shop(source);
  front.change = async (_, path) => {
    if (!path.includes('/verification-results/')) return;
    front.change = () => undefined;
    await given(source).verified('orders', '1', { of: ['web', '1'] });
  };

  const { code, stdout } = await copy();

  expect(code).toBe(1);
  expect(stdout).toContain(
    'web 1 in production: the source says yes, and Troth says no.\n  The source may have changed',
  );
  expect(stdout).toContain('The brokers differ on 2 of 2 verdicts for what is live.');
  expect(await deployable(target)).toBe(false);
  expect((await copy()).code).toBe(0);
});

test("the Pact Broker's yes for one of two live providers is told apart from a fault", async () => {
  const { source, front, copy } = await move();
  await given(source)
    .pact('web', '1', 'orders')
    .verified('orders', '1')
    .deployed('orders', '1', 'production', { instance: 'blue' })
    .deployed('orders', '2', 'production', { instance: 'green' })
    .deployed('web', '1', 'production');
  front.change = (reply, path) => {
    if (/=web&.*environment=/.test(path)) reply.summary.deployable = true;
  };

  const { code, stdout } = await copy();

  expect(code).toBe(1);
  expect(stdout).toContain(
    'the source says yes, and Troth says unknown, on purpose.\n  Several versions of a provider',
  );
});

test('the newest result survives a pair that has more results than a reply holds', async () => {
  const { source, target, copy } = await move();
  const first = await testBroker();
  await given(first).pact('web', '1', 'orders').verified('orders', '1').deployed('orders', '1', 'production');
  const records = (await exportOf(first)).trim().split('\n').slice(1, -1);
  const result = JSON.parse(records.find((line) => line.includes('"verification"')));
  const reruns = Array.from({ length: 1010 }, (_, at) => ({ ...result, attempt: at + 2, success: at < 1009 }));
  await source.call('POST', '/import', await framed([...records, ...reruns]));

  expect((await copy()).code).toBe(0);
  expect(await deployable(target)).toBe(false);
});

test('the same content for two providers, one of them the consumer itself, keeps its own results', async () => {
  const { source, target, copy } = await move();
  await given(source).pact('web', '1', 'web').pact('web', '1', 'orders').version('web', '7').verified('orders', '7');
  await given(source).deployed('orders', '7', 'production').released('web', '7', 'production');

  await copy();

  const results = recordsIn(await exportOf(target)).filter((line) => line.includes('"verification"'));
  expect(results.map((line) => JSON.parse(line).provider)).toEqual(['orders']);
});

test('a pact is copied even when the list of integrations lacks its own', async () => {
  const { source, target, front, copy } = await move();
  await shop(source);
  front.change = (reply) => {
    if (reply._embedded?.integrations?.pop()) delete reply.page;
  };

  expect((await copy()).code).toBe(0);
  expect(await deployable(target)).toBe(false);
});

test.each([
  [
    'a pact',
    ({ _embedded }) => _embedded?.pacts?.pop(),
    'The pact of web 1 with orders is not in their list of pacts.',
  ],
  ['a next page', ({ _links }) => delete _links?.next, '/pacticipants/web/versions counts 4 versions, and lists 3.'],
  ['a list', ({ _embedded }) => delete _embedded?.deployedVersions, 'holds no list of deployedVersions'],
  [
    "a result's address",
    ({ matrix }) => delete matrix?.[0].verificationResult._links,
    'The source has a result for web and orders that is not of a pact',
  ],
])('nothing is imported from a source whose replies lack %s', async (_, change, message) => {
  const { source, target, front, copy } = await move();
  await shop(source).version('web', '2').version('web', '3').version('web', '4');
  front.change = (reply) => void change(reply);

  const { code, stderr } = await copy();

  expect(code).toBe(2);
  expect(stderr).toContain(message);
  expect(recordsIn(await exportOf(target))).toEqual([]);
});

test.each([
  ['spec', (story) => story.spec('orders', '1', ordersDocument(['id']))],
  ['operations', (story) => story.operations('web', '1', 'orders', 'query Q { total }')],
])('a Troth with a %s is copied whole by its admin, and not at all by a reader', async (_, publish) => {
  const [admin, reader] = ['admin', 'reader'].map((name) => ['--from-username', name, '--from-password', `${name}!`]);
  const guarded = await testBroker('sqlite', {
    basicAuthUsername: 'admin',
    basicAuthPassword: 'admin!',
    basicAuthReadOnlyUsername: 'reader',
    basicAuthReadOnlyPassword: 'reader!',
  });
  const source = clientOf(guarded.url, { authorization: `Basic ${btoa('admin:admin!')}` });
  await publish(
    given(source)
      .environment('staging')
      .pact('web', '1', 'orders', reading('total'))
      .deployed('orders', '1', 'production'),
  );
  const target = await testBroker();
  const copy = (...flags) =>
    trothHere(['import', '--from', source.url, '-b', target.url, '--work-dir', folderWith(), ...flags]);

  expect(await copy()).toMatchObject({ code: 2, stderr: expect.stringContaining('The source answered 401.') });
  expect(await copy(...reader)).toMatchObject({ code: 2, stderr: expect.stringContaining('only its export holds') });
  expect((await target.send('GET', versionPath('web', '1'))).status).toBe(404);
  expect((await copy(...admin)).code).toBe(0);
  expect(await answersOf(target)).toEqual(await answersOf(source));
});

test('a broker is not copied into itself', async () => {
  const { url } = await testBroker();
  expect(await trothHere(['import', '--from', `${url}/`], { PACT_BROKER_BASE_URL: url })).toEqual({
    code: 2,
    stdout: '',
    stderr: `${url} is both the source and the target. Give Troth's address with --broker-base-url.\n`,
  });
});
