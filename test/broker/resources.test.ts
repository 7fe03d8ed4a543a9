import { describe, expect, test } from 'vitest';
import { engines, testBroker } from '../support/broker.js';
import { given, pactPath, versionPath } from '../support/given.js';

const integration = '/pacts/provider/orders/consumer/web';

const shop = (broker) =>
  given(broker)
    .pact('web', '1', 'orders', { edition: 'first', tags: ['prod'] })
    .pact('web', '2', 'orders', { edition: 'second' })
    .verified('orders', '1')
    .pact('web', '3', 'orders', { edition: 'second', branch: 'feat/x' })
    .deployed('web', '2', 'production')
    .released('orders', '1', 'production');

describe.each(engines)('the resources on %s', (engine) => {
  test('finds a pact by each of its names', async () => {
    const broker = await testBroker(engine);
    await shop(broker);
    const versionAt = async (path) => (await broker.get(integration + path))._links['pb:consumer-version'].name;
    const paths = {
      '/latest': '3',
      '/latest/prod': '1',
      '/latest-untagged': '3',
      '/branch/latest': '2',
      '/branch/feat%2Fx/latest': '3',
      '/version/3/previous-distinct': '1',
    };
    for (const [path, version] of Object.entries(paths)) expect(await versionAt(path), path).toBe(version);

    const listed = async (path) =>
      (await broker.get(path))._links['pb:pacts'].map(({ href }) => href.split('/').at(-1));
    expect(await listed('/pacts/provider/orders')).toEqual(['3', '2', '1']);
    expect(await listed('/pacts/provider/orders/branch')).toEqual(['2', '1']);
    expect(await listed('/pacts/provider/orders/branch/latest')).toEqual(['2']);
    expect(await listed('/pacts/provider/orders/tag/prod')).toEqual(['1']);
  });

  test('shows how two pacts differ', async () => {
    const broker = await testBroker(engine);
    await shop(broker);
    const difference = /from version 1 to 3\n[^]*\n- +"description": "first",\n\+ +"description": "second",\n/;
    expect(await broker.get(`${integration}/version/3/diff/previous-distinct`)).toMatch(difference);
    expect(await broker.get(`${integration}/version/3/diff/version/1`)).toMatch(difference);
    expect(await broker.get(`${integration}/version/3/diff/version/2`)).toMatch(/No difference/);
  });

  test('pages through a list by its links', async () => {
    const broker = await testBroker(engine);
    await shop(broker);
    const numbers = [];
    for (let href = '/pacticipants/web/versions?size=2'; href;) {
      const { _embedded, _links } = await broker.get(href);
      numbers.push(_embedded.versions.map(({ number }) => number));
      href = _links.next?.href;
    }
    expect(numbers).toEqual([['3', '2'], ['1']]);
  });

  test('shows as live only what has not been replaced or ended', async () => {
    const broker = await testBroker(engine);
    await given(broker).environment('production');
    const instances = [undefined, 'blue'];
    await Promise.all(
      ['1', '2', '3', '4', '5', '6'].map((version) =>
        given(broker).deployed('web', version, 'production', { instance: instances[version % 2] }),
      ),
    );
    await given(broker).deployed('web', '7', 'production');
    const [{ _links }] = (await broker.get('/environments'))._embedded.environments;
    const live = async () =>
      (await broker.get(_links['pb:currently-deployed-deployed-versions'].href))._embedded.deployedVersions;
    const [usual, blue, ...others] = await live();
    expect([usual._embedded.version.number, blue.applicationInstance, others]).toEqual(['7', 'blue', []]);

    await broker.call('PATCH', usual._links.self.href, { currentlyDeployed: false });
    expect((await live()).map(({ uuid }) => uuid)).toEqual([blue.uuid]);
    expect((await broker.get(versionPath('web', '7')))._links['pb:deployed-environments']).toEqual([]);
    expect((await broker.send('PATCH', usual._links.self.href, { currentlyDeployed: true })).status).toBe(422);
  });

  test.each([
    [versionPath('web', '2'), pactPath('web', '2', 'orders')],
    [versionPath('orders', '1'), `${pactPath('web', '2', 'orders')}/verification-results/latest`],
    ['/pacticipants/web', `${integration}/latest`],
    ['/pacticipants/orders', `${integration}/latest`],
    ['/pacticipants/web/branches/feat%2Fx', `${integration}/branch/feat%2Fx/latest`],
    ['/pacticipants/web/branches?exclude[]=other', '/pacticipants/web/branches/feat%2Fx'],
    ['/pacticipants/web/branches/feat%2Fx/versions/3', '/pacticipants/web/branches/feat%2Fx/latest-version'],
    [`${versionPath('web', '1')}/tags/prod`, '/pacticipants/web/latest-version/prod'],
    ['/integrations/provider/orders/consumer/web', `${integration}/latest`],
    [`${integration}/branch/main`, pactPath('web', '1', 'orders')],
    [`${integration}/versions`, `${integration}/latest`],
  ])('deletes %s, whatever points to it', async (target, gone) => {
    const broker = await testBroker(engine);
    await shop(broker);
    await broker.get(gone);
    await broker.call('DELETE', target);
    expect((await broker.send('GET', gone)).status).toBe(404);
  });

  test('answers for the latest version on a branch or with a tag', async () => {
    const broker = await testBroker(engine);
    await given(broker)
      .pact('web', '1', 'orders', { edition: 'first', tags: ['rc'] })
      .verified('orders', '1')
      .tagged('orders', '1', 'stable')
      .deployed('orders', '1', 'production')
      .pact('web', '2', 'orders', { edition: 'second' })
      .verified('orders', '1', { success: false });
    const verdictAt = async (path) => (await broker.get(`/pacticipants/web/${path}`)).summary.deployable;
    const resultAt = async (path) => (await broker.get(`${integration}/${path}/verification-results/latest`)).success;

    expect(await verdictAt('branches/main/latest-version/can-i-deploy/to-environment/production')).toBe(false);
    expect(await verdictAt('latest-version/rc/can-i-deploy/to/stable')).toBe(true);
    expect([await resultAt('latest'), await resultAt('latest/rc')]).toEqual([false, true]);
  });

  test('changes only the fields of a pacticipant that a PATCH gives', async () => {
    const broker = await testBroker(engine);
    await broker.call('POST', '/pacticipants', {
      name: 'order-history',
      repositoryUrl: 'https://example.org/a',
      breakingChangePolicy: 'all',
    });
    const patched = await broker.call('PATCH', '/pacticipants/order-history', { mainBranch: 'trunk' });
    expect(patched).toMatchObject({
      displayName: 'Order History',
      repositoryUrl: 'https://example.org/a',
      mainBranch: 'trunk',
    });
    const { repositoryUrl, breakingChangePolicy } = await broker.call('PUT', '/pacticipants/order-history', {});
    expect({ repositoryUrl, breakingChangePolicy }).toEqual({ breakingChangePolicy: 'all' });
  });
});
