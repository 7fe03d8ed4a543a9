import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { engines, openBroker, testBroker } from '../support/broker.js';
import { given } from '../support/given.js';
import { trothHere } from '../support/in-process.js';
import { openShop } from './shop.js';
import { visit } from './visit.js';

const matrix = '/matrix/provider/orders/consumer/web';

describe.each(engines)('on %s', (engine) => {
  let broker, shop;
  beforeAll(async () => {
    broker = await openBroker(engine);
    shop = await openShop(broker);
  });
  afterAll(() => broker.close());

  test('every link, style and script on every page leads somewhere', async () => {
    const targets = new Set();
    for (const path of shop.everyKind) {
      for (const element of (await visit(broker, path)).tags('*')) {
        const target = element.getAttribute('href') ?? element.getAttribute('src');
        if (target) targets.add(new URL(target.split('#')[0], broker.url + path).href);
      }
    }
    expect(targets.size).toBeGreaterThan(40);
    for (const target of targets)
      expect((await broker.send('GET', target, undefined, { accept: 'text/html' })).status, target).toBe(200);
  });

  test('the overview has each integration in each place, and can be searched', async () => {
    const head = ['Consumer', 'Provider', 'Main branch', 'prod', 'History'];
    const web = ['web', 'orders', 'Failedv3 → v2', 'Passedv1 → v1', 'Matrix'];
    const billing = ['billing', 'orders', 'Failedv1 → v2', 'Passedv1 → v1', 'Matrix'];
    expect((await visit(broker, '/')).table('Consumer')).toEqual([head, billing, web]);
    expect((await visit(broker, '/?q=WE')).table('Consumer')).toEqual([head, web]);
  });

  test("the provider's page lists what it owes", async () => {
    const { owed } = await broker.get('/pacts/provider/orders/owed-verifications');
    const [, ...rows] = (await visit(broker, '/pacticipants/orders')).table('Owed by');
    expect(rows.map(([by, waiting]) => [by.slice(0, 2), waiting])).toEqual(
      owed.map((each) => [each.providerVersion, `${each.consumer} ${each.consumerVersion}`]),
    );
    expect(rows).toHaveLength(3);
  });

  test('a pact shows its difference from the content before it', async () => {
    const { textsOf } = await visit(broker, '/pacts/provider/orders/consumer/web/version/v2');
    expect([textsOf('failed'), textsOf('added')]).toEqual([['- "description": "show",'], ['+ "description": "list",']]);
  });

  test('a spec shows its changes from an environment, and who uses what', async () => {
    const { table } = await visit(broker, '/provider-contracts/provider/orders/version/v2?from=prod');
    expect(table('Severity').slice(1)).toEqual([
      ['Breaking', 'GET /orders/{id}', 'response field "total" was removed', 'billing v1 “bill”'],
      ['Breaking', 'GET /orders/{id}', 'response field "fax" was removed', 'No live consumer'],
    ]);
    expect(Object.fromEntries(table('Endpoint or field'))).toMatchObject({
      'Order.id': 'web v1 “Show”',
      'Order.lines': 'No live consumer',
    });
  });

  test('the network is coloured by the chosen environment', async () => {
    const edgesOf = async (path) => (await visit(broker, path)).textsOf('wire').filter(Boolean).sort();
    expect(await edgesOf('/network')).toEqual(['billing → orders: Failed', 'web → orders: Failed']);
    expect(await edgesOf('/network?environment=prod&service=web')).toEqual(['web → orders: Passed']);
  });

  test.each([
    [`${matrix}?result=maybe`, 400, 'must be failed, unknown or passed'],
    [`${matrix}?consumerVersion=v9`, 404, 'v9'],
    [`${matrix}?providerBranch=%00`, 400, 'Provider branch holds a line break'],
    [`${matrix}?beforeConsumer=-1`, 400, 'beforeConsumer must be a whole number'],
    ['/?page=x', 400, 'page must be a whole number'],
    ['/pacticipants?q=%00', 400, 'The search holds'],
    ['/can-i-deploy?pacticipant=wbe&version=v1&environment=prod', 400, 'wbe'],
    ['/can-i-deploy?pacticipant=web&version=v1&environment=moon', 400, 'moon'],
    ['/can-i-deploy?pacticipant=web&version=v1&environment=prod&to=rc', 400, 'Give either environment'],
    ['/can-i-deploy?pacticipant=%00', 400, 'pacticipant holds'],
    ['/matrix?q[][colour]=red', 400, 'q[][colour] is not known'],
    ['/deployment-plan?environment=prod&q[][pacticipant]=web&q[][pacticipant]=web', 400, 'names web twice'],
    ['/deployment-plan?environment=prod&q[][pacticipant]=web&q[][version]=v9', 400, 'v9'],
    ['/network?environment=moon', 404, 'moon'],
    ['/provider-contracts/provider/orders/latest?from=moon', 404, '"moon" is neither a version of orders nor'],
  ])('%s gives its form back with a message', async (path, status, message) => {
    const page = await visit(broker, path);
    expect([page.status, page.textsOf('note failed')]).toEqual([status, [expect.stringContaining(message)]]);
    expect(page.tags('form')).not.toEqual([]);
  });

  test.each([
    ['/nowhere', 404, 'There is nothing at /nowhere.'],
    ['/pacticipants/wbe', 404, 'wbe'],
    ['/pacticipants/web/versions/v9', 404, 'v9'],
    ['/environments/moon', 404, 'moon'],
    ['/matrix/provider/web/consumer/orders', 404, 'orders has no contract with web.'],
    ['/pacts/provider/orders/consumer/web/version/v9', 404, 'web v9 has no pact with orders.'],
    ['/pacts/provider/orders/consumer/web/version/v2/verification-results/latest', 404, 'has no verification result'],
    ['/provider-contracts/provider/web/latest', 404, 'has published no spec'],
    ['/pacticipants/%zz', 400, 'broken percent-escape'],
  ])('%s gets an error page that says why', async (path, status, message) => {
    const page = await visit(broker, path);
    expect([page.status, page.textsOf('lines')]).toEqual([status, [expect.stringContaining(message)]]);
  });

  test.each([
    '-a orders -e v2 --to-environment prod',
    '-a orders --latest --to-environment prod',
    '-a orders -e v2 -a web -e v3',
    '-a orders -e v2',
  ])('the refusal of can-i-deploy %s links to a page with the same answer', async (flags) => {
    const { code, stdout } = await trothHere(`can-i-deploy ${flags} --broker-base-url ${broker.url}`);
    const [heading] = (await visit(broker, /^Details: (.+)$/m.exec(stdout)[1])).tags('h1');
    expect([code, heading.textContent]).toEqual([1, /^No: .+$/m.exec(stdout)[0]]);
  });

  test('the link keeps every part of a selector', async () => {
    const { headline, _links } = await broker.get(
      '/matrix?q[][pacticipant]=orders&q[][version]=v1&q[][branch]=next&environment=prod',
    );
    expect(headline).toMatch(/^No/);
    expect((await visit(broker, _links['troth:page'].href)).tags('h1')[0].textContent).toBe(headline);
  });

  test("the matrix's pages hold each pair's result once, under any filter", async () => {
    const own = await testBroker(engine);
    const story = given(own).version('orders', '0');
    const all = [];
    for (const web of ['1', '2', '3']) story.pact('web', web, 'orders', { edition: web === '1' ? 'old' : 'new' });
    for (let rerun = 0; rerun < 27; rerun++) story.verified('orders', '0', { success: rerun === 26 });
    for (let orders = 0; orders < 15; orders++) {
      const [success, branch] = [orders % 3 === 0, orders % 2 === 0 ? 'main' : 'next'];
      if (orders > 0) story.verified('orders', `${orders}`, { success, branch });
      for (const web of ['2', '3']) all.push({ web, orders, branch, result: success ? 'Passed' : 'Failed' });
    }
    await story;
    async function rowsOf(query) {
      const rows = [];
      for (let path = `${matrix}?${query}`; path;) {
        const { table, link } = await visit(own, path);
        for (const [result, web, , orders] of table('Pact').slice(1))
          rows.push(`${parseInt(web)} ${parseInt(orders)} ${result}`);
        path = link('Older →');
      }
      return rows.sort();
    }
    const those = (isWanted) => all.filter(isWanted).map(({ web, orders, result }) => `${web} ${orders} ${result}`);
    const unreplayed = '1 NaN Not replayed';
    expect(await rowsOf('')).toEqual([...those(() => true), unreplayed].sort());
    expect(await rowsOf('result=failed')).toEqual(those(({ result }) => result === 'Failed').sort());
    expect(await rowsOf('result=unknown')).toEqual([unreplayed]);
    expect(await rowsOf('consumerBranch=main&providerVersion=0&result=passed')).toEqual(['2 0 Passed', '3 0 Passed']);
    expect(await rowsOf('consumerVersion=2&providerBranch=next')).toEqual(
      those(({ web, branch }) => web === '2' && branch === 'next').sort(),
    );
  });
});

test('an empty broker shows how to start, with its own address', async () => {
  const broker = await testBroker();
  expect((await visit(broker, '/')).textsOf('command')[0]).toBe(`export PACT_BROKER_BASE_URL=${broker.url}`);
});

test('a failure comes first on the overview, even in an environment that has no column of its own', async () => {
  const broker = await testBroker();
  const story = given(broker).pact('admin', '1', 'stock').verified('stock', '1').pact('web', '1', 'orders');
  story.verified('orders', '1', { success: false }).verified('orders', '2');
  for (const place of ['a', 'b', 'c', 'd', 'e', 'f'])
    story.deployed('web', '1', place).deployed('orders', place === 'f' ? '1' : '2', place);
  await story;
  const [head, first] = (await visit(broker, '/')).table('Consumer');
  expect([head.slice(2, -1), first.slice(0, -1)]).toEqual([
    ['Main branch', 'a', 'b', 'c', '3 others'],
    ['web', 'orders', 'Passed', 'Passed', 'Passed', 'Passed', 'Failed+2'],
  ]);
});

test('a page asks a browser for credentials, and still gets its stylesheet', async () => {
  const broker = await testBroker('sqlite', { basicAuthUsername: 'ci', basicAuthPassword: 'secret' });
  const { status, headers, tags } = await visit(broker, '/');
  expect([status, headers.get('www-authenticate')]).toEqual([401, expect.stringContaining('Basic')]);
  expect((await broker.send('GET', tags('link').at(-1).getAttribute('href'))).status).toBe(200);
});
