import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { expect, test } from 'vitest';
import { queries } from '../../broker/openapi/queries.js';
import { replies } from '../../broker/openapi/replies.js';
import { routes } from '../../broker/routes.js';
import { diffOpenApi } from '../../contracts/openapi/diff.js';
import { readOpenApi } from '../../contracts/openapi/read.js';
import { guardedBroker } from '../access/guarded.js';
import { testBroker } from '../support/broker.js';
import { given, pactOf, pactPath } from '../support/given.js';
import { scriptedServer } from '../support/scripted-server.js';
import { drained, toLoopback, webhookOf } from '../webhooks/receiver.js';

const template = (path) => path.replace(/:(\w+)/g, '{$1}');

test("Troth's own reader takes the document, and finds every route in it", async () => {
  const { text } = await (await testBroker()).send('GET', '/openapi.json');
  const document = readOpenApi(text, 'openapi.json');
  expect(document.warnings).toEqual([]);
  expect(document.operations.map(({ method, path }) => `${method} ${path}`).sort()).toEqual(
    routes.map(({ method, path }) => `${method} ${template(path)}`).sort(),
  );
  expect(await diffOpenApi(document, readOpenApi(text, 'openapi.json'))).toEqual([]);
});

test('every reply schema and list of query parameters belongs to a route', () => {
  for (const list of [replies, queries]) {
    const used = routes.map(({ method, path }) => list.find(([pattern]) => pattern.test(`${method} ${path}`)));
    expect(list.filter((entry) => !used.includes(entry))).toEqual([]);
  }
});

test('every route but a deletion has a reply schema', () => {
  const names = routes.filter(({ method }) => method !== 'DELETE').map(({ method, path }) => `${method} ${path}`);
  expect(names.filter((name) => !replies.some(([pattern]) => pattern.test(name)))).toEqual([]);
});

/** The document with no undescribed fields allowed in the broker's own records, so that a new one must be described. */
function closed(document) {
  const { Pact, Problem } = document.components.schemas;
  const close = (_, value) => (value?.properties ? { ...value, additionalProperties: false } : value);
  const strict = JSON.parse(JSON.stringify(document), close);
  Object.assign(strict.components.schemas, { Pact, Problem });
  return strict;
}

const specWith = (...fields) => ({
  openapi: '3.1.0',
  info: { title: 'Orders', version: '1' },
  paths: Object.fromEntries(fields.map((path) => [path, { get: { responses: { 200: { description: 'An order' } } } }])),
});

test('real replies fit the document', async () => {
  const receiver = await scriptedServer({ text: 'ok' });
  const { admin } = await guardedBroker('sqlite', toLoopback);
  const document = closed(await admin.get('/openapi.json'));
  const ajv = addFormats(new Ajv2020({ strict: false, logger: false })).addSchema(document, 'troth');
  const [faults, succeeded] = [[], new Set()];

  async function send(method, target, json = undefined) {
    const reply = await admin.send(method, target, json);
    const { pathname } = new URL(target, admin.url);
    const fits = ({ path }) => new RegExp(`^${path.replace(/:\w+/g, '[^/]+')}$`).test(pathname);
    const route = routes.find((each) => each.method === method && fits(each));
    const { responses } = document.paths[template(route.path)][method.toLowerCase()];
    const described = responses[reply.status] ?? responses[`${String(reply.status)[0]}XX`];
    const { content = {} } = described.$ref ? document.components.responses.Problem : described;
    const type = reply.headers.get('content-type')?.split(';')[0];
    const schema = (content[type] ?? content['*/*'])?.schema;
    const value = reply.body ?? reply.text;
    const fault = (text) => faults.push(`${method} ${route.path} ${reply.status}: ${text}`);
    if (schema === undefined && type !== undefined) fault(`${type} is not described`);
    else if (schema && !ajv.validate(JSON.parse(JSON.stringify(schema).replaceAll('"#/', '"troth#/')), value))
      fault(JSON.stringify(ajv.errors));
    if (reply.status < 300) succeeded.add(`${method} ${route.path}`);
    return value;
  }

  const broker = { call: send, get: (target) => send('GET', target) };
  const request = { body: {}, headers: { accept: '*/*' }, username: 'ci', password: 'secret' };
  const webhook = await send('POST', '/webhooks', webhookOf(receiver.url, ['contract_published'], { request }));
  await given(broker)
    .pact('web', '0', 'orders', { edition: 'first' })
    .pact('web', '1', 'orders', { tags: ['beta'] })
    .operations('web', '1', 'orders', '{ order }')
    .spec('orders', '1', specWith('/orders/1', '/stock'))
    .spec('orders', '1', 'type Query { order: ID }')
    .verified('orders', '1', { buildUrl: 'https://ci.example.org/1', testResults: [] })
    .deployed('web', '1', 'production', { instance: 'blue' })
    .released('web', '1', 'production')
    .deployed('orders', '1', 'production')
    .spec('orders', '2', specWith('/stock'))
    .policy('orders', 'all');
  await send('PUT', pactPath('app', '1', 'orders'), pactOf('app', 'orders'));
  await send('PUT', '/pacticipants/web/labels/shop', {});
  await send('POST', '/pacts/provider/orders/for-verification', {
    includeWipPactsSince: '2020-01-01',
    providerVersionBranch: 'main',
  });
  const { breakingChanges } = await send('GET', '/can-i-deploy?pacticipant=orders&version=2&environment=production');
  await send('POST', '/pacticipants/orders/approvals', { changeIds: [breakingChanges[0].id], reason: 'Agreed' });
  await send('GET', '/matrix?q[][pacticipant]=orders&q[][version]=2&environment=production&ignore[][pacticipant]=web');
  await send('GET', '/matrix?q[][pacticipant]=app&q[][version]=1&environment=production');
  for (const version of ['1', '2'])
    await send('GET', `/deployment-plan?environment=production&q[][pacticipant]=orders&q[][version]=${version}`);
  await send(
    'DELETE',
    `/tokens/${(await send('POST', '/tokens', { name: 'ci', role: 'write', pacticipants: ['web'] })).uuid}`,
  );
  await send('DELETE', '/pacticipants/app/branches');
  await send('DELETE', '/pacticipants/app');
  await send('POST', '/environments', {});
  await drained(admin);
  const [delivery] = (await send('GET', webhook._links['pb:triggered-webhooks'].href))._embedded.triggeredWebhooks;
  await send('GET', delivery._links['pb:logs'].href);
  await send('POST', webhook._links['pb:execute'].href);
  await send('POST', '/pacts/provider/orders/owed-verifications/trigger');
  await send('POST', '/import', await send('GET', '/export'));
  await send('POST', '/clean', { dryRun: true, keepDays: 0, keepVersions: 1 });

  const [{ uuid }] = (await send('GET', '/environments'))._embedded.environments;
  const hash = (await send('GET', pactPath('web', '1', 'orders')))._links['pb:pact-version'].name;
  const names = {
    provider: 'orders',
    consumer: 'web',
    pacticipant: 'web',
    branch: 'main',
    tag: 'beta',
    label: 'shop',
    environment: 'production',
    uuid,
    hash,
  };
  for (const { path } of routes.filter(({ method }) => method === 'GET'))
    await send(
      'GET',
      path.replace(/:(\w+)/g, (_, name) => names[name] ?? '1'),
    );

  expect(faults).toEqual([]);
  expect(replies.filter(([pattern]) => ![...succeeded].some((route) => pattern.test(route)))).toEqual([]);
});
