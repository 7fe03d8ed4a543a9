import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { verifyProvider } from '../../verifier/verify-provider.js';
import { testBroker } from '../support/broker.js';
import { folderWith } from '../support/folders.js';
import { canIDeploy, given, pactPath } from '../support/given.js';
import { trothHere } from '../support/in-process.js';
import { scriptedServer } from '../support/scripted-server.js';
import { asking, pactOf, startProvider } from './provider.js';

const [kept, broken] = [asking('GET /kept'), asking('GET /broken', { body: { total: 1 } })];

async function setUp() {
  const [broker, provider] = await Promise.all([testBroker(), startProvider(() => ({ body: { total: 2 } }))]);
  const verify = (options = {}) =>
    verifyProvider({
      provider: 'orders',
      providerAppVersion: '1',
      providerBranch: 'main',
      providerBaseUrl: provider.url,
      broker: { baseUrl: broker.url },
      publish: true,
      ...options,
    });
  const published = async () => {
    const { matrix } = await broker.get('/matrix?q[][pacticipant]=orders');
    const rows = matrix.filter(({ verificationResult }) => verificationResult);
    return Object.fromEntries(
      rows.map(({ consumer, verificationResult }) => [
        `${consumer.name} ${consumer.version.number}`,
        verificationResult.success,
      ]),
    );
  };
  return { broker, provider, verify, published };
}

it("publishes each interaction's result, with the version's branch and tags", async () => {
  const { broker, verify } = await setUp();
  await given(broker).pact('web', '1', 'orders', { interactions: [kept, broken] });
  expect(await verify({ providerTags: ['a/b'], buildUrl: 'https://ci.example.org/7' })).toMatchObject({
    success: false,
    pacts: [{ success: false, published: true }],
  });

  const { _links, interactions } = await broker.get(pactPath('web', '1', 'orders'));
  const message = 'Expected 1, but got 2.';
  expect(await broker.get(_links['pb:latest-verification-results'].href)).toMatchObject({
    success: false,
    providerApplicationVersion: '1',
    buildUrl: 'https://ci.example.org/7',
    testResults: [
      {
        interactionId: interactions[0]._id,
        interactionDescription: 'GET /kept',
        success: true,
        mismatches: [],
        exceptions: [],
      },
      {
        interactionId: interactions[1]._id,
        interactionDescription: 'GET /broken',
        success: false,
        mismatches: [
          { attribute: 'body', identifier: '$.total', description: message, path: '$.total', expected: 1, actual: 2 },
        ],
        exceptions: [],
      },
    ],
  });
  expect((await broker.get('/pacticipants/orders/versions/1'))._embedded).toMatchObject({
    branchVersions: [{ name: 'main' }],
    tags: [{ name: 'a/b' }],
  });
});

it.each([
  ['is filtered by description', { filterDescription: 'GET' }],
  ['is filtered by state', { filterNoState: true }],
  ['is read-only', { readOnly: true }],
])('publishes nothing from a run that %s', async (_, options) => {
  const { broker, verify, published } = await setUp();
  await given(broker).pact('web', '1', 'orders', { interactions: [kept] });
  expect(await verify(options)).toMatchObject({ success: true, pacts: [{ published: false }] });
  expect(await published()).toEqual({});
});

it('publishes nothing for a pact that is empty, or that the run did not reach', async () => {
  const { broker, verify, published } = await setUp();
  await given(broker)
    .pact('app', '1', 'orders', { interactions: [] })
    .pact('billing', '1', 'orders', { interactions: [broken, kept] })
    .pact('web', '1', 'orders', { interactions: [kept] });
  const pacts = ['app', 'billing', 'web'].map((name) => broker.url + pactPath(name, '1', 'orders'));
  await verify({ pacts, exitOnFirstError: true });
  expect(await published()).toEqual({ 'billing 1': false });
});

it('does not fail for a pending pact or for work in progress, and publishes their failures', async () => {
  const { broker, verify, published } = await setUp();
  await given(broker)
    .version('orders', '0')
    .pact('web', '1', 'orders', { interactions: [kept] })
    .pact('web', '2', 'orders', { interactions: [broken], branch: 'feature' })
    .pact('billing', '1', 'orders', { interactions: [broken] });
  const { success, pacts } = await verify({ enablePending: true, includeWipPactsSince: '2020-01-01' });
  expect([success, ...pacts.map(({ pending }) => pending)]).toEqual([true, true, true, true]);
  expect(await published()).toEqual({ 'web 1': true, 'web 2': false, 'billing 1': false });
  expect((await verify()).success).toBe(false);
});

it('follows the selectors, unless a webhook names a pact', async () => {
  const { broker, provider, published } = await setUp();
  await given(broker)
    .pact('web', '1', 'orders', { interactions: [kept] })
    .pact('web', '2', 'orders', { interactions: [broken], branch: 'feature' });
  const line = `verify --broker-url ${broker.url} -n orders --provider-version 1 --publish --provider-base-url ${provider.url} --consumer-version-selectors {"branch":"feature"}`;
  expect((await trothHere(line, { PACT_WEBHOOK_CALLBACK_URL: broker.url + pactPath('web', '1', 'orders') })).code).toBe(
    0,
  );
  expect(await published()).toEqual({ 'web 1': true });
  expect((await trothHere(line, { PACT_WEBHOOK_CALLBACK_URL: '' })).code).toBe(1);
  expect(await published()).toEqual({ 'web 1': true, 'web 2': false });
});

it("publishes to a pact's own broker when only its URL is given", async () => {
  const { broker, provider, published } = await setUp();
  await given(broker).pact('web', '1', 'orders', { interactions: [kept] });
  const url = broker.url + pactPath('web', '1', 'orders');
  expect(
    (await trothHere(`verify --pact ${url} --provider-app-version 1 --publish --provider-base-url ${provider.url}`))
      .code,
  ).toBe(0);
  expect(await published()).toEqual({ 'web 1': true });
});

it('refuses a provider that the broker does not know, unless no pacts are expected', async () => {
  const { verify } = await setUp();
  await expect(verify()).rejects.toThrow(/404/);
  expect(await verify({ ignoreNoPactsError: true })).toMatchObject({ success: true, pacts: [] });
});

it('exits 2 when the broker refuses the result, and still reports the run', async () => {
  const [provider, results] = await Promise.all([startProvider(), scriptedServer({ status: 403, json: {} })]);
  const _links = { 'pb:publish-verification-results': { href: results.url }, 'pb:provider': { href: results.url } };
  const pacts = await scriptedServer({ json: { ...pactOf([kept]), _links } });
  const { code, stdout } = await trothHere(
    `verify --pact ${pacts.url} -k secret --provider-app-version 1 --publish --provider-base-url ${provider.url}`,
  );
  expect(code).toBe(2);
  expect(stdout).toMatch(/passed {2}GET \/kept[^]*The result for web was not published\. The broker answered 403/);
  expect([pacts, results, provider].map(({ requests }) => requests[0].headers.authorization)).toEqual([
    'Bearer secret',
    undefined,
    undefined,
  ]);
});

describe('a published spec', () => {
  const ok = { responses: { 200: { description: '' } } };
  const document = {
    openapi: '3.0.3',
    info: { title: 'orders', version: '1' },
    paths: { '/kept': { get: ok, post: ok } },
  };

  it('stands in for a replay only when every operation was covered and passed', async () => {
    const { broker, provider } = await setUp();
    await given(broker)
      .pact('web', '1', 'orders', { interactions: [kept] })
      .deployed('web', '1', 'production');
    const spec = join(folderWith({ 'api.json': document }), 'api.json');
    const failing = await startProvider(({ method }) => ({ status: method === 'POST' ? 500 : 200 }));
    const answerAfter = async (flags) => {
      const { code } = await trothHere(
        `verify --spec ${spec} -b ${broker.url} --provider orders --provider-app-version 1 --publish ${flags}`,
      );
      return [code, (await canIDeploy(broker, 'orders', '1', 'production')).summary.deployable];
    };
    expect(await answerAfter(`--provider-base-url ${provider.url}`)).toEqual([0, null]);
    expect(await answerAfter(`--provider-base-url ${provider.url} --allow-unsafe-methods`)).toEqual([0, true]);
    expect(await answerAfter(`--provider-base-url ${failing.url} --allow-unsafe-methods`)).toEqual([1, null]);
  });

  it('is withheld when it is a GraphQL schema that failed, since the broker would trust it', async () => {
    const { broker, provider } = await setUp();
    const spec = join(folderWith({ 'schema.graphql': 'type Query { a: Int }' }), 'schema.graphql');
    const { code } = await trothHere(
      `verify --spec ${spec} -b ${broker.url} --provider orders --provider-app-version 1 --publish --provider-base-url ${provider.url}`,
    );
    expect([code, (await broker.send('GET', '/pacticipants/orders')).status]).toEqual([1, 404]);
  });
});
