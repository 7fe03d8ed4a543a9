import { describe, expect, test } from 'vitest';
import { engines, testBroker } from '../support/broker.js';
import { canIDeploy, contractOf, given, interaction, pactOf, pactPath, versionPath } from '../support/given.js';
import { factsOf, yes } from './answers.js';

const publication = (version, contracts, more = {}) => ({
  pacticipantName: 'web',
  pacticipantVersionNumber: version,
  branch: 'main',
  contracts,
  ...more,
});
const namesIn = async (broker) => (await broker.get('/pacticipants')).pacticipants.map(({ name }) => name);

describe.each(engines)('publishing on %s', (engine) => {
  test('stores nothing when one contract is bad', async () => {
    const broker = await testBroker(engine);
    const good = contractOf('web', 'orders', pactOf('web', 'orders'));
    const broken = { ...contractOf('web', 'users', {}), content: btoa('{\n  "interactions": [}') };
    expect(await broker.send('POST', '/contracts/publish', publication('1', [good, broken]))).toMatchObject({
      status: 400,
      body: {
        errors: {
          contracts: ['The pact for users (contracts[1]) is not valid JSON: unexpected "}", at line 2, column 20.'],
        },
      },
    });
    expect(await namesIn(broker)).toEqual([]);
  });

  test('refuses other content for a version, shows the difference, and stores none of the rest', async () => {
    const broker = await testBroker(engine);
    await given(broker).pact('web', '1', 'orders');
    const changed = pactOf('web', 'orders', [interaction('an order', '/orders/1', { status: 201 })]);
    const contracts = [contractOf('web', 'accounts', pactOf('web', 'accounts')), contractOf('web', 'orders', changed)];
    const { status, body } = await broker.send(
      'POST',
      '/contracts/publish',
      publication('1', contracts, { tags: ['dev'] }),
    );

    expect(status).toBe(409);
    expect(body.notices[0].text).toMatch(
      /pact for orders that web 1 has already published[^]*\n- +"status": 200\n\+ +"status": 201\n/,
    );
    expect(await namesIn(broker)).toEqual(['orders', 'web']);
    expect((await broker.get(versionPath('web', '1')))._embedded.tags).toEqual([]);
  });

  test('keeps a pact verified when only its order or its metadata changes', async () => {
    const broker = await testBroker(engine);
    const [first, second] = [interaction('first'), interaction('second')];
    await given(broker)
      .pact('web', '1', 'orders', { interactions: [first, second] })
      .verified('orders', '1')
      .deployed('orders', '1', 'production');
    const reordered = pactOf('web', 'orders', [Object.fromEntries(Object.entries(second).reverse()), first]);
    await broker.call('PUT', pactPath('web', '2', 'orders'), {
      ...reordered,
      metadata: { ...reordered.metadata, library: 'newer' },
    });
    expect(factsOf(await canIDeploy(broker, 'web', '2', 'production'))).toEqual(yes);
  });

  test('keeps apart two consumers that have the same content', async () => {
    const broker = await testBroker(engine);
    await given(broker)
      .pact('app', '1', 'orders')
      .pact('web', '1', 'orders')
      .verified('orders', '1')
      .deployed('orders', '1', 'production');
    expect((await canIDeploy(broker, 'app', '1', 'production')).summary.deployable).toBe(null);
    const { pacts } = (await broker.call('POST', '/pacts/provider/orders/for-verification', {}))._embedded;
    const fetched = await Promise.all(pacts.map(({ _links }) => broker.get(_links.self.href)));
    expect(fetched.map(({ consumer }) => consumer.name)).toEqual(['app', 'web']);
  });

  test.each(['1.0.0+build.7', 'feat/x y', 'été 100%', 'a?b#c&d=e', `'"<>\\{}`, '日本語 🚀'])(
    'keeps every link working for the name %s',
    async (odd) => {
      const broker = await testBroker(engine);
      const [web, orders] = [`web ${odd}`, `orders ${odd}`];
      await given(broker)
        .pact(web, odd, orders, { branch: odd, tags: [odd] })
        .verified(orders, odd)
        .deployed(orders, odd, `in ${odd}`);
      const answer = await canIDeploy(broker, web, odd, `in ${odd}`);
      expect(factsOf(answer)).toEqual(yes);

      const replies = [answer, await broker.get(pactPath(web, odd, orders)), await broker.get(versionPath(web, odd))];
      const hrefs = new Set([...JSON.stringify(replies).matchAll(/"href":"([^"{]+)"/g)].map(([, href]) => href));
      const readable = [...hrefs].filter(
        (href) => !/previous-distinct$|latest-untagged$|tags\/prod$|verification-results$/.test(href),
      );
      const broken = [];
      for (const href of readable) if ((await broker.send('GET', href)).status !== 200) broken.push(href);
      expect({ broken, many: readable.length > 15 }).toEqual({ broken: [], many: true });
    },
  );

  test('takes thirty first publishes at once, and keeps one record of each thing', async () => {
    const broker = await testBroker(engine);
    const providers = ['orders', 'users', 'stock'];
    const publishing = Array.from({ length: 30 }, (_, index) => {
      const contracts = (index % 2 ? providers : providers.toReversed()).map((provider) =>
        contractOf('web', provider, pactOf('web', provider)),
      );
      return broker.send(
        'POST',
        '/contracts/publish',
        publication(`${index % 3}`, contracts, { tags: index % 2 ? ['a', 'b'] : ['b', 'a'] }),
      );
    });
    expect((await Promise.all(publishing)).map(({ status }) => status)).toEqual(Array(30).fill(200));

    expect(await namesIn(broker)).toEqual(['orders', 'stock', 'users', 'web']);
    expect(
      (await broker.get('/pacticipants/web/versions'))._embedded.versions.map(({ number }) => number).sort(),
    ).toEqual(['0', '1', '2']);
    expect((await broker.get('/pacticipants/web/branches'))._embedded.branches.map(({ name }) => name)).toEqual([
      'main',
    ]);
    expect((await broker.get('/integrations'))._embedded.integrations).toHaveLength(3);
    expect((await broker.get('/pacts/provider/orders'))._links['pb:pacts']).toHaveLength(3);
  });

  test('lets one of two different contents win a race for a version', async () => {
    const broker = await testBroker(engine);
    const racing = ['x', 'y', 'x', 'y'].map((edition) =>
      broker.send('PUT', pactPath('web', '1', 'orders'), pactOf('web', 'orders', [interaction(edition)])),
    );
    expect((await Promise.all(racing)).map(({ status }) => status).sort()).toEqual([200, 201, 409, 409]);
  });

  test('merges pacts, unless two interactions share a name', async () => {
    const broker = await testBroker(engine);
    const merge = (...interactions) =>
      broker.send(
        'POST',
        '/contracts/publish',
        publication('1', [
          { ...contractOf('web', 'orders', pactOf('web', 'orders', interactions)), onConflict: 'merge' },
        ]),
      );
    await merge(interaction('first'));
    await merge(interaction('first'), interaction('second'));
    expect((await merge(interaction('second', '/other'))).status).toBe(409);
    expect(
      (await broker.get(pactPath('web', '1', 'orders'))).interactions.map(({ description }) => description),
    ).toEqual(['first', 'second']);
  });

  test('reads a pact however it was saved, and keeps its numbers as they were spelled', async () => {
    const broker = await testBroker(engine);
    const text = JSON.stringify(
      pactOf('web', 'orders', [interaction('é', '/', { status: 200, body: 'NUMBERS' })]),
      null,
      2,
    ).replace('"NUMBERS"', '[10.0, 9007199254740993]');
    await broker.call('PUT', pactPath('web', '1', 'orders'), text);
    for (const bytes of [
      Buffer.from(`\uFEFF${text}`),
      Buffer.from(`\uFEFF${text}`, 'utf16le'),
      Buffer.from(text.replaceAll('\n', '\r\n')),
    ]) {
      const contract = { ...contractOf('web', 'orders', {}), content: bytes.toString('base64') };
      expect((await broker.send('POST', '/contracts/publish', publication('1', [contract]))).status).toBe(200);
    }
    expect((await broker.send('GET', pactPath('web', '1', 'orders'))).text).toContain('"body":[10.0,9007199254740993]');
  });

  test('warns of a provider whose name is nearly that of another', async () => {
    const broker = await testBroker(engine);
    await given(broker).version('order-api', '1');
    const { notices } = await broker.call(
      'POST',
      '/contracts/publish',
      publication('1', [contractOf('web', 'Order API', pactOf('web', 'Order API'))]),
    );
    expect(notices.filter(({ type }) => type === 'warning')).toEqual([
      {
        type: 'warning',
        text: '"Order API" and "order-api" are different pacticipants. If they are one, use one spelling.',
      },
    ]);
  });

  test.each([
    [{}, { branches: ['master'], live: ['production'], mainBranch: 'master' }],
    [
      { useFirstTagAsBranch: false, createDeployedVersionsForTags: false, autoDetectMainBranch: false },
      { branches: [], live: [] },
    ],
  ])('lets tags stand for branches and deployments, as the settings %o say', async (settings, expected) => {
    const broker = await testBroker(engine, settings);
    await given(broker).environment('production').tagged('web', '1', 'master').tagged('web', '1', 'production');
    const { _embedded, _links } = await broker.get(versionPath('web', '1'));
    const { mainBranch } = await broker.get('/pacticipants/web');
    const names = (list) => list.map(({ name }) => name);
    expect({
      branches: names(_embedded.branchVersions),
      live: names(_links['pb:deployed-environments']),
      mainBranch,
    }).toEqual(expected);
  });
});
