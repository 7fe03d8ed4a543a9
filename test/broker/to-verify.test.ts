import { describe, expect, test } from 'vitest';
import { engines, testBroker } from '../support/broker.js';
import { given } from '../support/given.js';

const path = '/pacts/provider/orders/for-verification';

async function chosen(broker, body) {
  const { pacts } = (await broker.call('POST', path, { includePendingStatus: false, ...body }))._embedded;
  const describing = pacts.map(async ({ _links, verificationProperties: { pending, wip } }) => {
    const { consumer, interactions } = await broker.get(_links.self.href);
    return [consumer.name, interactions[0].description, pending && 'pending', wip && 'wip'].filter(Boolean).join(' ');
  });
  return Promise.all(describing);
}

describe.each(engines)('pacts to verify on %s', (engine) => {
  test('applies every kind of selector', async () => {
    const broker = await testBroker(engine);
    await given(broker)
      .pact('web', '1', 'orders', { edition: 'deployed', tags: ['prod'] })
      .pact('web', '2', 'orders', { edition: 'tagged', tags: ['prod'] })
      .pact('web', '3', 'orders', { edition: 'main' })
      .pact('web', '4', 'orders', { edition: 'feature', branch: 'feat/x' })
      .pact('app', '1', 'orders', { edition: 'released' })
      .pact('app', '2', 'orders', { edition: 'main' })
      .pact('tool', '1', 'orders', { edition: 'branchless', branch: null })
      .deployed('web', '1', 'production')
      .released('app', '1', 'store');
    const cases = [
      [[], ['app released', 'app main', 'tool branchless', 'web deployed', 'web main']],
      [[{ mainBranch: true }], ['app main', 'web main']],
      [[{ mainBranch: true, consumer: 'app' }], ['app main']],
      [[{ matchingBranch: true }], ['web feature']],
      [[{ branch: 'feat/x', fallbackBranch: 'main' }], ['app main', 'web feature']],
      [[{ latest: true }], ['app main', 'tool branchless', 'web feature']],
      [[{ tag: 'prod' }], ['web deployed', 'web tagged']],
      [[{ tag: 'prod', latest: true }], ['web tagged']],
      [[{ tag: 'nothing', latest: true, fallbackTag: 'prod' }], ['web tagged']],
      [[{ deployed: true }], ['web deployed']],
      [[{ released: true }], ['app released']],
      [[{ deployedOrReleased: true }], ['app released', 'web deployed']],
      [[{ environment: 'store' }], ['app released']],
      [[{ deployed: true, environment: 'store' }], []],
    ];
    for (const [consumerVersionSelectors, pacts] of cases) {
      expect(
        await chosen(broker, { consumerVersionSelectors, providerVersionBranch: 'feat/x' }),
        JSON.stringify(consumerVersionSelectors),
      ).toEqual(pacts);
    }
  });

  test('gives a content once, and says every reason for it', async () => {
    const broker = await testBroker(engine);
    await given(broker).pact('web', '1', 'orders').deployed('web', '1', 'production').pact('web', '2', 'orders');
    const [pact, ...others] = (await broker.call('POST', path, {}))._embedded.pacts;
    expect([pact.verificationProperties.notices[0].text.split('\n').slice(1), others]).toEqual([
      ['  * web 2 is latest from the main branch main', '  * web 1 is currently deployed to production'],
      [],
    ]);
  });

  test('lets go of a pact that the main branch has dropped', async () => {
    const broker = await testBroker(engine);
    await given(broker).pact('web', '1', 'orders').pact('web', '2', 'users');
    expect(await chosen(broker, { providerVersionBranch: 'main', includeWipPactsSince: '2020-01-01' })).toEqual([]);
  });

  test('keeps a pact pending for a branch until it passes, or had passed before the branch began', async () => {
    const broker = await testBroker(engine);
    await given(broker)
      .version('orders', '1', { branch: 'older' })
      .pact('web', '1', 'orders', { edition: 'new' })
      .verified('orders', '2')
      .version('orders', '3', { branch: 'newer' });
    const on = (providerVersionBranch) => chosen(broker, { providerVersionBranch, includePendingStatus: true });
    expect(await Promise.all(['older', 'main', 'newer', 'unseen'].map(on))).toEqual([
      ['web new pending'],
      ['web new'],
      ['web new'],
      ['web new'],
    ]);
  });

  test("keeps it pending until it has passed for each of the provider's tags", async () => {
    const broker = await testBroker(engine);
    await given(broker)
      .version('orders', '1')
      .tagged('orders', '1', 'prod')
      .pact('web', '1', 'orders', { edition: 'new' })
      .verified('orders', '2')
      .tagged('orders', '2', 'dev');
    const on = (providerVersionTags) => chosen(broker, { providerVersionTags, includePendingStatus: true });
    expect(await Promise.all([['dev'], ['dev', 'prod']].map(on))).toEqual([['web new'], ['web new pending']]);
  });

  test('keeps work in progress so, until it passes as a chosen pact', async () => {
    const broker = await testBroker(engine);
    await given(broker).version('orders', '1').pact('web', '1', 'orders', { edition: 'feature', branch: 'feat/x' });
    const body = {
      consumerVersionSelectors: [{ mainBranch: true }],
      providerVersionBranch: 'main',
      includeWipPactsSince: '2020-01-01 00:00:00 +0100',
    };
    expect(await chosen(broker, { ...body, includeWipPactsSince: '2999-01-01' })).toEqual([]);

    const [{ _links }] = (await broker.call('POST', path, body))._embedded.pacts;
    const pact = await broker.get(_links.self.href);
    await broker.call('POST', pact._links['pb:publish-verification-results'].href, {
      success: true,
      providerApplicationVersion: '1',
    });
    expect(await chosen(broker, body)).toEqual(['web feature pending wip']);

    await given(broker).verified('orders', '1', { of: ['web', '1'] });
    expect(await chosen(broker, body)).toEqual([]);
  });

  test.each([
    [{ consumer: 'web' }, '[0] needs one of'],
    [{ branch: 'main', tag: 'prod' }, '[0] asks for branch and tag'],
    [{ matchingBranch: true }, '[0] has matchingBranch, which needs providerVersionBranch'],
    [{ latest: 'yes' }, '[0].latest must be of type boolean'],
  ])('refuses the selector %o', async (selector, complaint) => {
    const broker = await testBroker(engine);
    await given(broker).pact('web', '1', 'orders');
    expect(await broker.send('POST', path, { consumerVersionSelectors: [selector] })).toMatchObject({
      status: 400,
      body: { errors: { consumerVersionSelectors: [expect.stringContaining(complaint)] } },
    });
  });

  test('lists what live versions and the main branch owe', async () => {
    const broker = await testBroker(engine);
    await given(broker)
      .pact('web', '1', 'orders', { edition: 'live' })
      .verified('orders', '1')
      .deployed('web', '1', 'production')
      .deployed('orders', '1', 'production')
      .pact('web', '2', 'orders', { edition: 'passed over' })
      .pact('web', '3', 'orders', { edition: 'head' })
      .version('orders', '2')
      .verified('orders', '3', { success: false });
    const pactUrl = expect.stringContaining('/pacts/provider/orders/consumer/web/pact-version/');
    expect(await broker.get('/pacts/provider/orders/owed-verifications')).toEqual({
      owed: [
        { providerVersion: '3', environments: [], consumer: 'web', consumerVersion: '1', pactUrl },
        { providerVersion: '1', environments: ['production'], consumer: 'web', consumerVersion: '3', pactUrl },
      ],
    });
  });
});
