import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkContract } from '../../../contracts/analysis/index.js';
import { checkReply } from '../../../contracts/openapi/check/reply.js';
import { checkRequest, findRoute } from '../../../contracts/openapi/check/request.js';
import { fits } from '../../../contracts/openapi/check/values.js';
import { readOpenApi } from '../../../contracts/openapi/read.js';

const [string, integer] = [{ type: 'string' }, { type: 'integer' }];
const object = (properties, more = {}) => ({ type: 'object', properties, ...more });
const list = (items, more = {}) => ({ type: 'array', items, ...more });
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const json = (schema) => ({ content: { 'application/json': { schema } } });
const ok = { responses: { 200: {} } };
const documentOf = (paths, more = {}) => JSON.stringify({ openapi: '3.1.0', paths, ...more });

/** The outcome, and then each problem, or each warning where there is no problem. */
async function outcomeOf(document, request, response = {}) {
  const interaction = {
    description: 'it',
    request: { method: 'GET', path: '/x', ...request },
    response: { status: 200, ...response },
  };
  const pact = { interactions: [interaction], metadata: { pactSpecification: { version: '3.0.0' } } };
  const [{ outcome, problems, warnings }] = (await checkContract(JSON.stringify(pact), document)).interactions;
  return [outcome, ...(problems.length > 0 ? problems : warnings).map(({ path, message }) => `${path} ${message}`)];
}

const against = (operation, request, response, more) =>
  outcomeOf(documentOf({ '/x': { get: { ...ok, ...operation } } }, more), request, response);

const expecting = (schema, body, schemas = {}, response = {}) =>
  against({ responses: { 200: json(schema) } }, {}, { body, ...response }, { components: { schemas } });

const sending = (schema, body, schemas = {}) =>
  against({ requestBody: json(schema) }, { body }, {}, { components: { schemas } });

const undeclared = (field) => [
  'incompatible',
  `response.body${field} is expected, but the document does not declare it`,
];

describe('routing', () => {
  const byId = (schema) => ({ get: { ...ok, parameters: [{ name: 'id', in: 'path', schema }] } });
  const paths = {
    '/orders/{id}': byId(integer),
    '/orders/{slug}': { get: ok },
    '/orders/recent': { get: ok },
    '/{kind}/recent': { get: ok },
    '/files/{name}.{type}': { get: ok },
    '/files/{name}': { get: ok },
    '/café': { get: ok },
    '/': { get: ok },
  };
  const document = readOpenApi(documentOf(paths, { servers: [{ url: 'https://example.org/v1' }] }), 'api');

  test.each([
    ['/v1/orders/recent', '/orders/recent'],
    ['/v1/orders/7', '/orders/{id}'],
    ['/v1/orders/first', '/orders/{slug}'],
    ['/v1/users/recent', '/{kind}/recent'],
    ['/v1/files/a.pdf', '/files/{name}.{type}'],
    ['/v1/files/a%2Fb', '/files/{name}'],
    ['/v1/caf%C3%A9', '/café'],
    ['/v1', '/'],
    ['/orders/7', '/orders/{id}'],
    ['/v2/orders/7', undefined],
    ['/v1/Orders/7', undefined],
    ['/v1/orders/7/', undefined],
  ])('%s goes to %s', (path, template) => {
    expect(findRoute(document, { method: 'GET', path })?.operation.path).toBe(template);
  });

  test('a wrong method is told from a wrong path', async () => {
    expect(await against({}, { method: 'PUT' })).toEqual([
      'incompatible',
      'request.method is PUT, but /x takes only GET',
    ]);
    expect(await against({}, { path: '/y' })).toEqual(['incompatible', 'request.path GET /y is not in the document']);
  });
});

describe('parameters', () => {
  const point = object({ a: integer, b: integer }, { required: ['a', 'b'], additionalProperties: false });
  const pair = list(integer, { minItems: 2 });

  test.each([
    ['path', 'simple', false, pair, '1,2'],
    ['path', 'simple', false, point, 'a,1,b,2'],
    ['path', 'simple', true, point, 'a=1,b=2'],
    ['path', 'label', false, integer, '.2'],
    ['path', 'label', false, pair, '.1,2'],
    ['path', 'label', true, pair, '.1.2'],
    ['path', 'label', true, point, '.a=1.b=2'],
    ['path', 'matrix', false, integer, ';p=2'],
    ['path', 'matrix', false, pair, ';p=1,2'],
    ['path', 'matrix', true, pair, ';p=1;p=2'],
    ['path', 'matrix', false, point, ';p=a,1,b,2'],
    ['path', 'matrix', true, point, ';a=1;b=2'],
    ['query', 'form', true, pair, 'p=1&p=2'],
    ['query', 'form', false, pair, 'p=1,2'],
    ['query', 'form', true, point, 'a=1&b=2'],
    ['query', 'form', false, point, 'p=a,1,b,2'],
    ['query', 'spaceDelimited', false, pair, 'p=1 2'],
    ['query', 'pipeDelimited', false, pair, 'p=1|2'],
    ['query', 'deepObject', true, object({ at: point, ids: pair }), 'p[at][a]=1&p[at][b]=1&p[ids][]=1&p[ids][]=2'],
    ['header', 'simple', false, pair, '1, 2'],
    ['header', 'simple', true, point, 'a=1,b=2'],
    ['cookie', 'form', false, pair, 'other=x; p=1,2'],
  ])('%s in style %s, explode %s: %j as %s', async (place, style, explode, schema, text) => {
    const parameters = [{ name: 'p', in: place, required: true, style, explode, schema }];
    const document = documentOf({ [place === 'path' ? '/x/{p}' : '/x']: { get: { ...ok, parameters } } });
    const requestWith = (value) =>
      ({
        path: { path: `/x/${value}` },
        query: { query: value },
        header: { headers: { P: value } },
        cookie: { headers: { Cookie: value } },
      })[place];

    expect(await outcomeOf(document, requestWith(text))).toEqual(['compatible']);
    expect(await outcomeOf(document, requestWith(text.replace('2', 'z')))).toEqual([
      'incompatible',
      expect.stringMatching(/is "z", but must be of type integer$/),
    ]);
  });

  test('a parameter with content is read in its media type', async () => {
    const parameters = [{ name: 'p', in: 'query', ...json(point) }];
    expect(await against({ parameters }, { query: { p: ['{"a":1}'] } })).toEqual([
      'incompatible',
      'request.query.p.b is required',
    ]);
  });

  test('one that the document does not know is a warning', async () => {
    expect(await against({}, { query: 'utm=1' })).toEqual(['compatible', 'request.query.utm is not declared']);
  });
});

describe('credentials and refusals', () => {
  const securitySchemes = {
    oauth: { type: 'oauth2' },
    key: { type: 'apiKey', in: 'header', name: 'X-Key' },
    session: { type: 'apiKey', in: 'cookie', name: 'sid' },
  };
  const responses = { 200: {}, '4XX': {} };
  const secured = (security, headers, status = 200) =>
    against({ security, responses }, { headers }, { status }, { components: { securitySchemes } });

  test('all of one requirement must be sent', async () => {
    const security = [{ oauth: [], key: [] }];
    expect(await secured(security, { Authorization: 'Bearer t', 'x-key': 'k' })).toEqual(['compatible']);
    expect(await secured(security, { Authorization: 'Bearer t' })).toEqual([
      'incompatible',
      'request needs the header "X-Key"',
    ]);
    expect(await secured([...security, {}], {})).toEqual(['compatible']);
  });

  test('a cookie that the pact does not show is no pass', async () => {
    expect(await secured([{ session: [] }], {})).toEqual(['partly-checked', 'request does not show the cookie "sid"']);
  });

  test('only the refusal that a fault earns excuses it', async () => {
    expect(await secured([{ key: [] }], {}, 401)).toEqual(['compatible']);
    expect(await secured([{ key: [] }], {}, 404)).toEqual([
      'partly-checked',
      'request needs the header "X-Key", so the provider may not answer 404',
    ]);
  });
});

describe('a request body', () => {
  test('need not have a read-only field, even where another part requires it', async () => {
    const schema = { allOf: [object({ id: { ...string, readOnly: true }, sku: string }), { required: ['id', 'sku'] }] };
    expect(await sending(schema, {})).toEqual(['incompatible', 'request.body.sku is required']);
  });

  test('is held to the subtype that its discriminator names', async () => {
    const Pet = object({ kind: string }, { discriminator: { propertyName: 'kind' } });
    const Dog = { allOf: [ref('Pet'), { required: ['bark'] }] };
    expect(await sending(ref('Pet'), { kind: 'Dog' }, { Pet, Dog })).toEqual([
      'incompatible',
      'request.body.bark is required',
    ]);
  });

  test('may be a form, with typed fields', async () => {
    const schema = object({ count: integer, tags: list(string, { maxItems: 1 }) });
    const requestBody = { content: { 'application/x-www-form-urlencoded': { schema } } };
    const headers = { 'Content-Type': 'application/x-www-form-urlencoded' };
    expect(await against({ requestBody }, { headers, body: 'count=2&tags=a&tags=b' })).toEqual([
      'incompatible',
      'request.body.tags is ["a","b"], but must not have more than 1 items',
    ]);
  });

  test('in XML proves nothing', async () => {
    const requestBody = { content: { 'application/xml': { schema: object({}) } } };
    expect(await against({ requestBody }, { headers: { 'Content-Type': 'application/xml' }, body: '<a/>' })).toEqual([
      'partly-checked',
      'request.body is application/xml, which is not checked against a schema',
    ]);
  });
});

describe('an expected response', () => {
  const Card = object({ kind: { const: 'card' }, last4: string }, { required: ['kind', 'last4'] });
  const Invoice = object({ kind: { const: 'invoice' }, dueDays: integer }, { required: ['kind', 'dueDays'] });

  test('may leave out required fields, but have only declared ones, through allOf at any depth', async () => {
    const schema = {
      allOf: [object({ at: object({ x: integer }) }, { required: ['id'] }), object({ at: object({ y: integer }) })],
    };
    expect(await expecting(schema, { at: { x: 1, y: 2 } })).toEqual(['compatible']);
    expect(await expecting(schema, { at: { x: 1, z: 2 } })).toEqual(undeclared('.at.z'));
  });

  test('belongs to one branch of a oneOf, and may fit several', async () => {
    const schema = { oneOf: [Card, Invoice] };
    expect(await expecting(schema, { dueDays: 3 })).toEqual(['compatible']);
    expect(await expecting(schema, { kind: 'card', dueDays: 3 })).toEqual(undeclared('.dueDays'));
    expect(await expecting(schema, { last4: '1', dueDays: 3 })).toEqual(undeclared('.dueDays'));
  });

  test('follows the mapping of a discriminator', async () => {
    const schemas = { Cat: object({ lives: integer }), Dog: object({ bark: string }) };
    const schema = {
      oneOf: [ref('Cat'), ref('Dog')],
      discriminator: { propertyName: 'kind', mapping: { tom: 'Cat' } },
    };
    expect(await expecting(schema, { kind: 'tom', lives: 9 }, schemas)).toEqual(['compatible']);
    expect(await expecting(schema, { kind: 'Dog', lives: 9 }, schemas)).toEqual(undeclared('.lives'));
    expect(await expecting(schema, { kind: 'Eel' }, schemas)).toEqual([
      'incompatible',
      'response.body.kind is "Eel", which names none of the schemas',
    ]);
  });

  test('takes the side of a condition that it shows, or either when it shows none', async () => {
    const schema = {
      ...object({ kind: string }),
      if: { properties: { kind: { const: 'card' } } },
      then: Card,
      else: Invoice,
    };
    expect(await expecting(schema, { kind: 'card', last4: '1' })).toEqual(['compatible']);
    expect(await expecting(schema, { dueDays: 3 })).toEqual(['compatible']);
    expect(await expecting(schema, { kind: 'card', dueDays: 3 })).toEqual(undeclared('.dueDays'));
  });

  test('is followed through recursion', async () => {
    const Node = object({ children: list(ref('Node')) });
    expect(await expecting(ref('Node'), { children: [{ children: [{ label: 'x' }] }] }, { Node })).toEqual(
      undeclared('.children[0].children[0].label'),
    );
  });

  test('may read any key of a map, but a field that is merely allowed is no pass', async () => {
    expect(await expecting({ additionalProperties: integer }, { a: 1 })).toEqual(['compatible']);
    expect(await expecting({ additionalProperties: true }, { a: { b: [{ c: 1 }] } })).toEqual(['compatible']);
    const allowed = ['partly-checked', 'response.body.a is allowed, but the document does not say what it holds'];
    expect(await expecting(object({ id: string }, { additionalProperties: true }), { a: 1 })).toEqual(allowed);
    expect(await expecting({}, { a: 1 })).toEqual(allowed);
  });

  test('cannot have a write-only field', async () => {
    expect(await expecting(object({ pin: { ...string, writeOnly: true } }), { pin: '1' })).toEqual([
      'incompatible',
      'response.body.pin is write-only, so never returned',
    ]);
  });

  test('may be a shorter list where a matcher frees its length', async () => {
    const schema = list(integer, { minItems: 2 });
    const matchingRules = { body: { $: { matchers: [{ match: 'type', min: 1 }] } } };
    expect(await expecting(schema, [1], {}, { matchingRules })).toEqual(['compatible']);
    expect(await expecting(schema, [1])).toEqual([
      'incompatible',
      'response.body is [1], but must not have fewer than 2 items',
    ]);
  });

  test('is not proven by "default" when the success status has changed', async () => {
    expect(await against({ responses: { 201: {}, default: {} } }, {})).toEqual([
      'partly-checked',
      'response.status is 200, which only "default" covers, where success is 201',
    ]);
  });

  test('nested branches do not multiply', async () => {
    const Tree = { oneOf: ['a', 'b', 'c'].map((name) => object({ [name]: string, next: ref('Tree') })) };
    const body = Array.from({ length: 60 }).reduce((next) => ({ b: 'x', next }), {});
    expect(await expecting(ref('Tree'), body, { Tree })).toEqual(['compatible']);
  });
});

test('deprecated endpoints, parameters and fields in use are named', async () => {
  const get = {
    deprecated: true,
    parameters: ['old', 'unused'].map((name) => ({ name, in: 'query', deprecated: true })),
    responses: { 200: json(list(object({ id: { deprecated: true } }))) },
  };
  const request = { method: 'GET', path: '/x', query: 'old=1' };
  const pact = { interactions: [{ request, response: { status: 200, body: [{ id: 1 }, { id: 2 }] } }] };
  const { interactions } = await checkContract(JSON.stringify(pact), documentOf({ '/x': { get } }));
  expect(interactions[0].deprecated).toEqual(['GET /x', 'GET /x request.query.old', 'GET /x response.body[].id']);
});

test('a document says nothing of messages or GraphQL, even where it lists the endpoint', async () => {
  const document = documentOf({ '/x': { get: { ...ok, parameters: [{ name: 'query', in: 'query' }] } } });
  expect((await outcomeOf(document, { query: { query: ['{ me }'] } }))[0]).toBe('unchecked');
  expect(await outcomeOf(document, { query: { query: ['{job="api"}'] } })).toEqual(['compatible']);
  expect(await checkContract('{"messages": [{"contents": {}}]}', document)).toMatchObject({
    compatible: false,
    interactions: [{ compatible: false, outcome: 'unchecked' }],
  });
});

test('a real exchange is checked from its bytes, and its reply must be whole', () => {
  const order = json(object({ id: integer }, { required: ['id'] }));
  const post = { requestBody: order, responses: { 201: { ...order, headers: { Location: { required: true } } } } };
  const message = (text) => ({
    headers: new Map([['content-type', ['application/json']]]),
    body: { kind: 'binary', bytes: Buffer.from(text), contentType: 'application/json' },
  });
  const request = { method: 'POST', path: '/x', query: new Map(), ...message('{"id":') };
  const route = findRoute(readOpenApi(documentOf({ '/x': { post } }), 'api'), request);

  expect(checkRequest(route, request)).toEqual([
    { level: 'fault', rule: 'request-body-invalid', path: 'request.body', message: 'is not valid JSON' },
  ]);
  expect(checkReply(route.operation, { status: 201, ...message('{"more":1}') })).toEqual([
    { level: 'fault', rule: 'response-header-invalid', path: 'response.header.Location', message: 'is required' },
    { level: 'fault', rule: 'response-body-invalid', path: 'response.body.id', message: 'is required' },
  ]);
});

test('a request is valid exactly when ajv accepts it under the whole schema', () => {
  const name = fc.constantFrom('a', 'b');
  const { schema, value } = fc.letrec((tie) => {
    const [inner, some] = [tie('schema'), fc.array(tie('schema'), { minLength: 1, maxLength: 2 })];
    const keywords = [
      { properties: fc.dictionary(name, inner), additionalProperties: inner },
      { patternProperties: fc.record({ '^a': inner }), propertyNames: fc.constant({ const: 'a' }) },
      { dependentSchemas: fc.dictionary(name, inner), dependentRequired: fc.constant({ a: ['b'] }) },
      { items: inner, prefixItems: some },
      // ajv miscounts a `contains` within another.
      { contains: fc.constantFrom(string, integer), maxContains: fc.constant(1) },
      { allOf: some, not: inner },
      { anyOf: some, oneOf: some },
      { if: inner, then: inner, else: inner },
    ];
    const leaves = [
      {},
      string,
      integer,
      { type: 'object' },
      { minimum: 1 },
      { enum: [0, 'a'] },
      { required: ['a'] },
      { minItems: 1 },
    ];
    return {
      schema: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(...leaves),
        ...keywords.map((each) => fc.record(each, { requiredKeys: [] })),
      ),
      value: fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom(0, 1, 'a', null),
        fc.array(tie('value'), { maxLength: 2 }),
        fc.dictionary(name, tie('value')),
      ),
    };
  });
  const ajv = new Ajv2020({ strict: false, allErrors: true });
  fc.assert(
    fc.property(schema, fc.array(value, { minLength: 10, maxLength: 10 }), (written, values) => {
      const [operation] = readOpenApi(documentOf({ '/x': { post: { requestBody: json(written) } } }), 'api').operations;
      const read = operation.requestBody.content.get('application/json').schema;
      const [accepts, plain] = [ajv.compile(JSON.parse(JSON.stringify(written))), JSON.parse(JSON.stringify(values))];
      expect(plain.map((each) => fits(read, each))).toEqual(plain.map((each) => accepts(each)));
    }),
    { seed: 5, numRuns: 300 },
  );
});
