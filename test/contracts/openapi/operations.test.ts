import { describe, expect, test } from 'vitest';
import { changes, diff, endpoint, integer, json, object, string } from './documents.js';

const between = (before, after) => changes(endpoint(before), endpoint(after));
const withPaths = (paths, more = {}) => ({ openapi: '3.1.0', paths, ...more });

describe('endpoints', () => {
  const byId = (name, schema = string) => ({
    [`/orders/{${name}}`]: { get: { parameters: [{ name, in: 'path', schema }] } },
  });

  test('a change is plain JSON that says what changed', async () => {
    expect(await diff(withPaths(byId('id')), withPaths({}))).toStrictEqual([
      {
        id: expect.stringMatching(/^[\da-f]{16}$/),
        rule: 'endpoint-removed',
        severity: 'breaking',
        location: 'GET /orders/{id}',
        message: 'endpoint was removed',
        target: { method: 'GET', path: '/orders/{id}', part: { kind: 'endpoint' } },
      },
    ]);
  });

  test('a renamed path parameter is no change, and is still compared', async () => {
    expect(await changes(withPaths(byId('id')), withPaths(byId('orderId')))).toEqual([]);
    expect(await changes(withPaths(byId('id')), withPaths(byId('orderId', integer)))).toEqual([
      'breaking request-type-changed: path parameter "id" changed type from string to integer',
    ]);
  });

  test('the base path counts as part of the path, and the host does not', async () => {
    const served = (url, path) => withPaths({ [path]: { get: {} } }, { servers: [{ url }] });
    expect(await changes(served('https://a.test/v1', '/orders'), served('https://b.test', '/v1/orders'))).toEqual([]);
    expect(await changes(served('/v1', '/orders'), served('/v2', '/orders'))).toEqual([
      'breaking base-path-removed: endpoint moved from base path "/v1" to "/v2"',
    ]);
  });

  test('a removal says how it stands to the announced sunset, under one id', async () => {
    const pair = [endpoint({ deprecated: true, 'x-sunset': '2030-06-01' }), withPaths({})];
    const found = (
      await Promise.all(['2030-05-31', '2030-06-01', undefined].map((today) => diff(...pair, today)))
    ).flat();
    expect(found.map(({ message }) => message)).toEqual([
      'endpoint was removed, before its announced sunset on 2030-06-01',
      'endpoint was removed, after its announced sunset on 2030-06-01',
      'endpoint was removed; its announced sunset is 2030-06-01',
    ]);
    expect(new Set(found.map(({ id }) => id)).size).toBe(1);
  });

  test('so does that of a parameter or a field', async () => {
    const leaving = { deprecated: true, 'x-sunset': '2030-06-01' };
    const before = {
      parameters: [{ name: 'q', in: 'query', ...leaving }],
      responses: { 200: json(object({ a: leaving })) },
    };
    expect(await changes(endpoint(before), endpoint({ responses: { 200: json(object({})) } }), '2030-01-01')).toEqual([
      'breaking request-optional-removed: query parameter "q" was removed, before its announced sunset on 2030-06-01',
      'dangerous response-optional-removed: response field "a" was removed, before its announced sunset on 2030-06-01',
    ]);
  });

  test('promises that weaken are dangerous', async () => {
    const before = { operationId: 'add', 'x-sunset': '2030-06-01', 'x-stability-level': 'stable' };
    const after = { operationId: 'place', deprecated: true, 'x-sunset': '2030-01-01', 'x-stability-level': 'beta' };
    expect(await between(before, after)).toEqual([
      'safe operation-deprecated: endpoint is now deprecated, with its sunset on 2030-01-01',
      'dangerous operation-sunset-advanced: endpoint had its sunset moved from 2030-06-01 to 2030-01-01',
      'safe operation-id-changed: endpoint had its operationId changed from "add" to "place"',
      'dangerous operation-stability-lowered: endpoint had its stability changed from "stable" to "beta"',
    ]);
  });
});

describe('parameters', () => {
  const query = (schema, more = {}) => ({ parameters: [{ name: 'id', in: 'query', schema, ...more }] });
  const list = { type: 'array', items: integer };

  // prettier-ignore
  test.each([
    [{}, query(string), ['safe request-optional-added: query parameter "id" was added']],
    [{}, query(string, { required: true }), ['breaking request-required-added: query parameter "id" was added, and is required']],
    [query(string), query(string, { required: true }), ['breaking request-became-required: query parameter "id" is now required']],
    [query(integer), query(string), ['safe request-type-widened: query parameter "id" changed type from integer to string']],
    [query(integer), query({ ...string, format: 'uuid' }), ['breaking request-type-changed: query parameter "id" changed type from integer to string']],
    [query(integer), query(list), []],
    [query(integer), query({ ...list, minItems: 2 }), ['breaking request-type-changed: query parameter "id" changed type from integer to array']],
    [query(list), query(integer), ['breaking request-type-changed: query parameter "id" changed type from array to integer']],
    [query(list), query(list, { explode: false }), ['breaking request-serialization-changed: query parameter "id" had its style changed from form, exploded to form']],
    [query(integer), query(integer, { explode: false }), []],
    [query(string, { allowEmptyValue: true }), query(string), ['breaking request-constraint-added: query parameter "id" may no longer be empty']],
    [query({ ...integer, default: 1 }), query({ ...integer, default: 2 }), ['dangerous request-default-changed: query parameter "id" had its default changed from 1 to 2']],
    [query(string, { in: 'header' }), query(string, { in: 'header', name: 'ID' }), []],
  ])('%j to %j', async (before, after, expected) => {
    expect(await between(before, after)).toEqual(expected);
  });
});

describe('bodies and responses', () => {
  const as = (...types) => ({ content: Object.fromEntries(types.map((type) => [type, { schema: string }])) });
  const sending = (...types) => ({ requestBody: as(...types) });
  const replying = (responses) => ({ responses });

  // prettier-ignore
  test.each([
    [{}, { requestBody: { ...json(string), required: true } }, ['breaking request-required-added: request body was added, and is required']],
    [sending('text/csv', 'text/plain'), sending('text/csv'), ['breaking request-media-type-removed: request body is no longer accepted as "text/plain"']],
    [sending('text/csv'), sending('text/*'), []],
    [sending('text/*'), sending('text/csv'), ['breaking request-media-type-removed: request body is no longer accepted as "text/*"']],
    [sending('application/json'), sending('application/json; charset=UTF-8'), []],
    [replying({ 200: as('*/*') }), replying({ 200: as('application/json') }), []],
    [replying({ 200: as('text/csv') }), replying({ 200: as('*/*') }), ['breaking response-media-type-removed: response body is no longer sent as "text/csv"', 'safe response-media-type-added: response body may now be "*/*"']],
    [replying({ 400: as('application/json') }), replying({ 400: as('application/problem+json') }), ['dangerous media-type-specialized: 400 response body is now sent as "application/problem+json"']],
    [replying({ 200: {}, 404: {} }), replying({ 201: {}, 410: {} }), ['breaking success-status-removed: status 200 was removed', 'dangerous error-status-removed: status 404 was removed', 'dangerous success-status-added: status 201 was added', 'safe error-status-added: status 410 was added']],
    [replying({ 200: {}, default: {} }), replying({ 201: {}, default: {} }), ['breaking success-status-removed: status 200 was removed', 'dangerous success-status-added: status 201 was added']],
    [replying({ 404: json(string) }), replying({ '4XX': json(integer) }), ['breaking response-type-changed: 404 response body changed type from string to integer', 'safe error-status-added: status 4XX was added']],
    [replying({ default: json(string) }), replying({ 404: json(integer), default: json(string) }), ['breaking response-type-changed: 404 response body changed type from string to integer']],
    [replying({ 200: { headers: { ETag: { required: true }, Age: {} } } }), replying({ 200: { headers: { etag: {} } } }), ['breaking response-became-optional: response header "ETag" is no longer required', 'breaking standard-header-removed: response header "Age" was removed']],
  ])('%j to %j', async (before, after, expected) => {
    expect(await between(before, after)).toEqual(expected);
  });
});

describe('security', () => {
  const oauth = (tokenUrl) => ({ type: 'oauth2', flows: { clientCredentials: { tokenUrl, scopes: {} } } });
  const key = { type: 'apiKey', in: 'header', name: 'X-Key' };
  const securitySchemes = {
    key,
    renamed: key,
    other: { ...key, in: 'query' },
    oauth: oauth('/token'),
    moved: oauth('/v2/token'),
  };
  const secured = (...security) => endpoint({}, {}, { security, components: { securitySchemes } });

  // prettier-ignore
  test.each([
    [secured(), secured({ key: [] }), ['breaking security-tightened: security changed from no credentials to an API key in header "x-key"']],
    [secured(), secured({ key: [] }, {}), []],
    [secured({ key: [] }), secured({ renamed: [] }), []],
    [secured({ key: [] }), secured({ other: [] }), ['breaking security-tightened: security changed from an API key in header "x-key" to an API key in query "X-Key"']],
    [secured({ oauth: ['read'] }), secured({ oauth: ['read', 'admin'] }), ['breaking security-tightened: security changed from oauth2 with "read" to oauth2 with "admin", "read"']],
    [secured({ oauth: ['read'] }), secured({ oauth: [] }), ['safe security-loosened: security changed from oauth2 with "read" to oauth2']],
    [secured({ oauth: [] }), secured({ moved: [] }), ['dangerous oauth-flow-changed: security no longer has the clientCredentials flow at "/token"']],
  ])('case %#', async (before, after, expected) => {
    expect(await changes(before, after)).toEqual(expected);
  });
});

describe('requests that the provider sends', () => {
  const event = (required) => ({ post: { requestBody: json(object({ id: string }, required)) } });

  test('a webhook is received by the consumer, so it may only promise more', async () => {
    const hooks = (webhooks) => withPaths({}, { webhooks });
    const found = await diff(
      hooks({ paid: event(['id']), lost: event([]), sent: event([]) }),
      hooks({ paid: event([]), sent: event(['id']) }),
    );
    expect(found.map(({ severity, location, message }) => `${severity} ${location}: ${message}`)).toEqual([
      'breaking webhook POST lost: webhook was removed',
      'breaking webhook POST paid: request field "id" is no longer required',
      'safe webhook POST sent: request field "id" is now required',
    ]);
  });

  test('so is a callback', async () => {
    const calling = (required) => ({ callbacks: { done: { '{$request.body#/url}': event(required) } } });
    expect(await between(calling(['id']), calling([]))).toEqual([
      'breaking response-became-optional: callback POST {$request.body#/url}: request field "id" is no longer required',
    ]);
  });
});
