import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { decodeJwt, generateKeyPair, SignJWT } from 'jose';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startBroker } from '../../broker/start.js';
import { clientOf, engines, testBroker } from '../support/broker.js';
import { given, versionPath } from '../support/given.js';
import { trothHere } from '../support/in-process.js';
import { basic, bearer, guardedBroker, users } from './guarded.js';

const aTime = expect.stringMatching(/^\d{4}-.*\+00:00$/);
const openApi = { openapi: '3.1.0', info: { title: 'API', version: '1' }, paths: {} };

describe.each(engines)('on %s', (engine) => {
  test('a token works on a broker that started later, and both refuse it as soon as it is revoked', async () => {
    const first = await guardedBroker(engine);
    const { token, uuid } = await first.newToken();
    const second = await startBroker({ ...users, port: 0, logLevel: 'error', databaseUrl: first.databaseUrl });
    onTestFinished(second.close);
    const askBoth = () => Promise.all([first, second].map(({ url }) => clientOf(url, bearer(token)).send('GET', '/')));
    expect(await askBoth()).toMatchObject([{ status: 200 }, { status: 200 }]);

    await first.admin.call('DELETE', `/tokens/${uuid}`);
    const refused = { status: 401, body: { error: expect.stringContaining('The token "pipeline" was revoked at') } };
    expect(await askBoth()).toMatchObject([refused, refused]);
  });

  test('deployments, approvals and deletions record who made them', async () => {
    const broker = await guardedBroker(engine);
    const grace = broker.as(bearer((await broker.newToken({ name: 'grace', role: 'admin' })).token));
    await given(grace).version('orders', '1').deployed('orders', '2', 'production');
    await grace.call('POST', '/pacticipants/orders/approvals', { changeIds: ['5d41402abc4b'], reason: 'Unused' });
    await grace.call('DELETE', versionPath('orders', '1'));
    await broker.admin.call('DELETE', '/pacticipants/orders/branches/main');
    await broker.admin.send('DELETE', '/pacticipants/nobody');

    const [production] = (await grace.get('/environments'))._embedded.environments;
    const live = await grace.get(production._links['pb:currently-deployed-deployed-versions'].href);
    expect(live._embedded.deployedVersions).toMatchObject([{ recordedBy: 'grace' }]);
    expect((await grace.get('/pacticipants/orders/approvals'))._embedded.approvals).toMatchObject([
      { recordedBy: 'grace' },
    ]);
    expect((await grace.get('/deletions'))._embedded.deletions).toEqual([
      { path: '/pacticipants/orders/branches/main', deletedBy: 'ada', deletedAt: aTime },
      { path: '/pacticipants/orders/versions/1', deletedBy: 'grace', deletedAt: aTime },
    ]);
  });
});

test('a token that is tied to a pacticipant writes for it alone', async () => {
  const broker = await guardedBroker();
  await given(broker.admin).pact('web', '1', 'orders').pact('web', '1', 'stock').deployed('web', '1', 'production');
  const orders = broker.as(bearer((await broker.newToken({ pacticipants: ['orders'] })).token));
  const linkOf = async (path, relation) => (await orders.get(path))._links[relation].href;
  const resultsOf = (provider) =>
    linkOf(`/pacts/provider/${provider}/consumer/web/latest`, 'pb:publish-verification-results');
  const result = { success: true, providerApplicationVersion: '1' };

  await given(orders).pact('orders', '1', 'stock').spec('orders', '1', openApi).deployed('orders', '1', 'production');
  await orders.call('POST', await resultsOf('orders'), result);

  const [production] = (await orders.get('/environments'))._embedded.environments;
  const live = await orders.get(`${production._links['pb:currently-deployed-deployed-versions'].href}?pacticipant=web`);
  const forOthers = [
    () => given(orders).pact('web', '2', 'orders'),
    () => given(orders).spec('stock', '1', openApi),
    () => orders.call('POST', '/pacticipants', { name: 'Orders' }),
    async () => orders.call('POST', await resultsOf('stock'), result),
    () => orders.call('PATCH', live._embedded.deployedVersions[0]._links.self.href, { currentlyDeployed: false }),
  ];
  for (const write of forOthers) {
    await expect(Promise.resolve(write())).rejects.toThrow(
      /403.*may write only for orders, and this request writes for/,
    );
  }
});

test('only an admin changes a policy', async () => {
  const broker = await guardedBroker();
  const writer = broker.as(bearer((await broker.newToken()).token));
  expect(await writer.send('PATCH', '/pacticipants/orders', { breakingChangePolicy: 'report' })).toMatchObject({
    status: 403,
    body: { error: 'Changing a policy needs the admin role, and these credentials have the write role.' },
  });
  expect((await broker.admin.send('GET', '/pacticipants/orders')).status).toBe(404);
});

test("a token's claims under another key are refused, even after the real one was seen", async () => {
  const broker = await guardedBroker();
  const { token } = await broker.newToken();
  await broker.as(bearer(token)).get('/');
  const { privateKey } = await generateKeyPair('ES256');
  const copy = await new SignJWT(decodeJwt(token)).setProtectedHeader({ alg: 'ES256' }).sign(privateKey);
  expect((await broker.as(bearer(copy)).send('GET', '/')).status).toBe(401);
});

test('a browser can give a token as the password', async () => {
  const broker = await guardedBroker();
  const { token } = await broker.newToken({ role: 'read' });
  expect((await broker.send('GET', '/')).headers.get('www-authenticate')).toMatch(/^Basic realm="Troth"/);
  expect((await broker.as(basic('anyone', token)).send('GET', '/')).status).toBe(200);
});

test('neither the list nor the database holds a token or a private key', async () => {
  const broker = await guardedBroker();
  const { token, uuid } = await broker.newToken();
  const folder = dirname(broker.databaseUrl.replace('sqlite:', ''));
  const files = readdirSync(folder).map((file) => readFileSync(join(folder, file), 'latin1'));
  for (const kept of [files.join(), (await broker.admin.send('GET', '/tokens')).text]) {
    expect([uuid, token.split('.')[2], 'PRIVATE KEY'].map((text) => kept.includes(text))).toEqual([true, false, false]);
  }
});

test.each([
  [{ pacticipant: ['orders'] }, 'pacticipant is not a known field.'],
  [{ pacticipants: [] }, 'pacticipants must NOT have fewer than 1 items.'],
  [{ role: 'root' }, 'role must be one of read, write, admin.'],
])('%j makes no token', async (fields, error) => {
  const { admin } = await guardedBroker();
  const reply = await admin.send('POST', '/tokens', { name: 'ci', role: 'write', ...fields });
  expect(reply).toMatchObject({ status: 400, body: { error } });
});

describe('troth token', () => {
  const envOf = ({ url }) => ({
    PACT_BROKER_BASE_URL: url,
    PACT_BROKER_USERNAME: users.basicAuthUsername,
    PACT_BROKER_PASSWORD: users.basicAuthPassword,
  });

  test('creates, lists and revokes', async () => {
    const broker = await guardedBroker();
    const troth = (line) => trothHere(line, envOf(broker));
    const created = await troth(
      'token create --name ci --role write --pacticipant web --pacticipant app --expires-in 2h',
    );
    const useIt = () =>
      trothHere('list-environments', { PACT_BROKER_BASE_URL: broker.url, PACT_BROKER_TOKEN: created.stdout });
    expect(await useIt()).toMatchObject({ code: 0 });

    const [listed] = JSON.parse((await troth('token list --output json')).stdout)._embedded.tokens;
    expect(listed).toMatchObject({
      name: 'ci',
      role: 'write',
      pacticipants: ['web', 'app'],
      state: 'active',
      createdBy: 'ada',
    });
    expect((Date.parse(listed.expiresAt) - Date.parse(listed.createdAt)) / 3600_000).toBeCloseTo(2);

    expect(await troth(`token revoke ${listed.uuid}`)).toEqual({
      code: 0,
      stdout: 'Revoked the token "ci".\n',
      stderr: '',
    });
    expect((await troth('token list')).stdout).toMatch(/\| ci +\| write +\| revoked \| .* \| web, app\n$/);
    expect(await useIt()).toMatchObject({ code: 1, stderr: expect.stringContaining('was revoked') });
  });

  test.each([
    ['token create --name ci --role write', 'This broker asks for no credentials, so it makes no tokens.'],
    ['token create --name ci --role write --expires-in 30', 'Give a number and s, m, h or d'],
    ['token create --name ci', "required option '--role <role>' not specified"],
    ['token revoke ci', 'Name the token by its UUID'],
    ['token', 'Usage: troth token'],
  ])('"troth %s" says what is wrong', async (line, complaint) => {
    expect(await trothHere(line, envOf(await testBroker()))).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining(complaint),
    });
  });
});
