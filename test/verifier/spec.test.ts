import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { shopFile } from '../../examples/shop/files.js';
import { startOrders } from '../../examples/shop/orders/start.js';
import { startStub } from '../../stub/start-stub.js';
import { verifySpec } from '../../verifier/spec/verify-spec.js';
import { troth } from '../support/commands.js';
import { folderWith } from '../support/folders.js';
import { startProvider, verdicts } from './provider.js';

const [openApi, schema] = [shopFile('orders/openapi.yaml'), shopFile('orders/schema.graphql')];

async function orders(variant = {}) {
  const provider = await startOrders(variant);
  onTestFinished(() => provider.close());
  return provider.url;
}

const coverage = ({ operations }) =>
  Object.fromEntries(operations.map((each) => [each.operation, each.whyNotCovered ?? 'covered']));

function failures({ operations }) {
  const failed = operations.flatMap(({ interactions }) => interactions).filter(({ success }) => !success);
  return Object.fromEntries(failed.map((each) => [each.description, verdicts([each])[0]]));
}

const giving = (type, responseSchema = {}) => ({
  responses: { 200: { description: '', content: { [type]: { schema: responseSchema } } }, 404: { description: '' } },
});
const givingJson = (responseSchema?) => giving('application/json', responseSchema);

/** Verifies a document of these paths against a provider that answers like this. */
async function verifying(paths, answer, { document = {}, ...options } = {}) {
  const provider = await startProvider(answer);
  const folder = folderWith({
    'api.json': { openapi: '3.0.3', info: { title: 'x', version: '1' }, paths, ...document },
  });
  const result = await verifySpec({ spec: [join(folder, 'api.json')], providerBaseUrl: provider.url, ...options });
  return { ...result, requests: provider.requests };
}

describe('the example provider', () => {
  it('proves its OpenAPI document, as the docs show', async () => {
    const { code, stdout } = await troth([
      'verify',
      '--spec',
      openApi,
      '--allow-unsafe-methods',
      '--provider-base-url',
      await orders(),
    ]);
    expect({ code, stdout }).toEqual({
      code: 0,
      stdout: `${openApi}
    1 passed  POST /orders, without the field "lines"
    2 passed  POST /orders, with a wrong value for the field "lines"
    3 passed  POST /orders, a valid request
    4 passed  GET /orders, with a wrong value for the query parameter "status"
    5 passed  GET /orders, a valid request
    6 passed  GET /orders, with the query parameter "status"
    7 passed  GET /orders/{id}, with a wrong value for the path parameter "id"
    8 passed  GET /orders/{id}, a valid request

Passed: 3 of 3 operations covered, 8 requests passed. The spec is proven.
`,
    });
  });

  it('passes, but proves nothing, with safe methods alone', async () => {
    const result = await verifySpec({ spec: [openApi], providerBaseUrl: await orders() });
    expect({ success: result.success, proven: result.proven, ...coverage(result) }).toEqual({
      success: true,
      proven: false,
      'GET /orders': 'covered',
      'POST /orders': 'POST is only sent with --allow-unsafe-methods',
      'GET /orders/{id}': 'covered',
    });
  });

  it('fails at the field that its code has lost', async () => {
    const result = await verifySpec({ spec: [openApi], providerBaseUrl: await orders({ droppedFromRest: ['total'] }) });
    expect(result.success).toBe(false);
    expect(failures(result)).toMatchObject({
      'GET /orders, a valid request': 'assertion | $[0].total',
      'GET /orders/{id}, a valid request': 'assertion | $.total',
    });
  });

  it('proves its GraphQL schema, and fails at a field that it has lost', async () => {
    const sound = await verifySpec({ spec: [schema], providerBaseUrl: await orders() });
    expect({ proven: sound.proven, failures: failures(sound) }).toEqual({ proven: true, failures: {} });
    const drifted = await verifySpec({
      spec: [schema],
      providerBaseUrl: `${await orders({ droppedFromGraphql: ['lines'] })}/graphql`,
    });
    expect(drifted.proven).toBe(false);
    expect(failures(drifted)).toEqual({
      'introspection, compared with the schema': expect.stringContaining('| Order.lines'),
    });
  });
});

it.each([
  ['an OpenAPI document', openApi, false],
  ['an OpenAPI document, remembering what it is sent', openApi, true],
  ['a GraphQL schema', schema, false],
])('is proven by the stub of %s', async (_, file, stateful) => {
  const stub = await startStub({ files: [file], stateful });
  onTestFinished(() => stub.stop());
  const result = await verifySpec({ spec: [file], providerBaseUrl: stub.url, allowUnsafeMethods: true });
  expect({ proven: result.proven, failures: failures(result) }).toEqual({ proven: true, failures: {} });
});

it('does not expect a thing to be deleted twice', async () => {
  const parameters = [{ name: 'force', in: 'query', schema: { type: 'string' } }];
  const paths = { '/cart': { delete: { parameters, responses: { 204: { description: '' } } } } };
  const statuses = [204, 404];
  const { proven } = await verifying(paths, () => ({ status: statuses.shift() }), { allowUnsafeMethods: true });
  expect({ proven, statuses }).toEqual({ proven: true, statuses: [] });
});

describe('a provider that drifts', () => {
  const page = { name: 'page', in: 'query', required: true, schema: { type: 'integer', maximum: 9 }, example: 2 };
  const headers = { 'X-Count': { required: true, schema: { type: 'integer' } } };
  const paths = {
    '/a': {
      get: {
        parameters: [page],
        responses: { 200: { ...givingJson({ type: 'object' }).responses[200], headers }, default: { description: '' } },
      },
    },
  };
  const sound = { headers: { 'X-Count': '1' }, body: {} };
  const refusingOr =
    (reply) =>
    ({ url }) =>
      url === '/a?page=2' ? reply : { status: 400 };

  it.each([
    ['a wrong header', { ...sound, headers: { 'X-Count': 'many' } }, 'assertion | header.X-Count'],
    ['a wrong body', { ...sound, body: [] }, 'assertion | $'],
    [
      'another media type',
      { headers: { ...sound.headers, 'Content-Type': 'text/html' }, body: '<p>' },
      'assertion | $',
    ],
    ['a crash, though "default" allows it', { status: 500 }, 'assertion | status'],
    ['a refusal of what the document allows', { status: 422 }, 'assertion | status'],
    ['a refusal of the credentials', { status: 403 }, 'auth | status'],
  ])('fails with %s', async (_, reply, verdict) => {
    expect(failures(await verifying(paths, refusingOr(reply)))).toEqual({ 'GET /a, a valid request': verdict });
  });

  it('fails when it takes what the document forbids', async () => {
    expect((await verifying(paths, refusingOr(sound))).proven).toBe(true);
    const result = await verifying(paths, () => sound);
    expect(result.requests.map(({ url }) => url)).toEqual(['/a', '/a?page=10', '/a?page=2']);
    expect(failures(result)).toEqual({
      'GET /a, without the query parameter "page"': 'assertion | status',
      'GET /a, with a wrong value for the query parameter "page"': 'assertion | status',
    });
  });
});

it('counts no operation as covered whose success was not seen and checked', async () => {
  const replies = {
    '/missing': { status: 404 },
    '/empty': { body: [] },
    '/page': { body: { total: 0, items: [] } },
    '/full-page': { body: { items: [{ id: 1 }] } },
    '/login': { status: 302 },
    '/xml': { headers: { 'Content-Type': 'application/xml' }, body: '<a/>' },
    '/file': { headers: { 'Content-Type': 'image/png' }, body: Buffer.from([0x89, 0]) },
  };
  const page = givingJson({ properties: { items: { type: 'array', items: { properties: { id: {} } } } } });
  const paths = {
    '/page': { get: page },
    '/full-page': { get: page },
    '/login': { get: { responses: { ...page.responses, default: { description: '' } } } },
    '/missing': { get: givingJson() },
    '/empty': { get: givingJson({ type: 'array' }) },
    '/xml': { get: giving('application/xml', { type: 'object' }) },
    '/file': { get: giving('image/png', { type: 'string', format: 'binary' }) },
    '/impossible': {
      get: {
        ...givingJson(),
        parameters: [{ name: 'n', in: 'query', required: true, schema: { type: 'integer', minimum: 2, maximum: 1 } }],
      },
    },
  };
  const result = await verifying(paths, ({ url }) => replies[url]);
  expect({ success: result.success, proven: result.proven, ...coverage(result) }).toEqual({
    success: true,
    proven: false,
    'GET /missing': 'it answered 404. Add an example that names something that exists',
    'GET /empty': 'its list was empty. Give the provider some data',
    'GET /page': 'its list was empty. Give the provider some data',
    'GET /full-page': 'covered',
    'GET /login': 'it answered 302, and never with its success',
    'GET /xml': 'response.body is application/xml, which is not checked against a schema',
    'GET /file': 'covered',
    'GET /impossible': 'no valid request could be made from its schemas. Add examples',
  });
  expect((await verifying({ '/missing': paths['/missing'] }, () => ({ status: 404 }))).success).toBe(false);
});

it('reads and deletes what it made, and never deletes what it only saw listed', async () => {
  const byId = {
    parameters: [{ name: 'key', in: 'path', required: true, schema: { type: 'string' }, example: undefined }],
    delete: givingJson(),
    get: givingJson(),
  };
  const paths = {
    '/made/{key}': byId,
    '/made': { post: givingJson() },
    '/seen/{key}': byId,
    '/seen': { get: givingJson() },
  };
  const answer = ({ url }) => ({ body: url === '/seen' ? { items: [{ id: 'theirs' }] } : { id: 'mine' } });
  const { requests } = await verifying(paths, answer, { allowUnsafeMethods: true });
  expect(requests.map(({ method, url }) => `${method} ${url}`)).toEqual([
    'POST /made',
    'GET /seen',
    'GET /made/mine',
    'GET /seen/theirs',
    'DELETE /made/mine',
    expect.stringMatching(/^DELETE \/seen\/(?!theirs)/),
  ]);
});

it("writes parameters in their styles, under the server's path, with a stand-in for missing credentials", async () => {
  const parameter = (name, place, style, explode, example) => ({
    name,
    in: place,
    required: true,
    style,
    explode,
    example,
    schema: { type: Array.isArray(example) ? 'array' : 'object' },
  });
  const parameters = [
    parameter('m', 'path', 'matrix', true, ['a b', 'c']),
    parameter('l', 'path', 'label', true, { x: 'y' }),
    parameter('p', 'query', 'pipeDelimited', false, ['a', 'b']),
    parameter('d', 'query', 'deepObject', true, { k: 'v' }),
    parameter('H', 'header', 'simple', false, ['a', 'b']),
    parameter('c', 'cookie', 'form', false, ['a']),
  ];
  const document = {
    servers: [{ url: '/v1' }],
    security: [{ token: [] }],
    components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
  };
  const { requests } = await verifying({ '/{m}/{l}': { get: { ...givingJson(), parameters } } }, () => ({ body: {} }), {
    document,
  });
  expect(requests.at(-1)).toMatchObject({
    url: '/v1/;m=a%20b;m=c/.x=y?p=a%7Cb&d%5Bk%5D=v',
    headers: { h: 'a,b', cookie: 'c=a', authorization: 'Bearer troth-verify' },
  });
});

it('fails when introspection is turned off', async () => {
  const { url } = await startProvider(() => ({ status: 400, body: { errors: [{ message: 'Not allowed.' }] } }));
  const result = await verifySpec({ spec: [schema], providerBaseUrl: url });
  expect(failures(result)).toEqual({
    'introspection, compared with the schema': expect.stringContaining('Is introspection turned on?'),
  });
});
