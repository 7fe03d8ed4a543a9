import { describe, expect, test } from 'vitest';
import { locationsOf, usageOfChanges, usageOfLocations } from '../../../contracts/openapi/usage.js';
import { accepting, diff, endpoint, integer, json, object, pactOf, read, ref, returning, string } from './documents.js';

/** Who is hit by a breaking change, after the changes have been stored as JSON. */
async function hit(before, after, interactions) {
  const changes = JSON.parse(JSON.stringify(await diff(before, after))).filter(
    ({ severity }) => severity === 'breaking',
  );
  return [...new Set(Object.values(usageOfChanges(pactOf(interactions), read(before), changes)).flat())];
}

const reads = (body) => ({ response: { body } });
const sends = (body, type = 'application/json') => ({ request: { body, headers: { 'Content-Type': type } } });
const asks = (query) => ({ request: { query } });
const gets = (path) => ({ request: { method: 'GET', path } });

describe('endpoints', () => {
  const serving = (...paths) => ({
    openapi: '3.1.0',
    servers: [{ url: '/v1' }],
    paths: Object.fromEntries(paths.map((path) => [path, { get: {} }])),
  });
  const all = ['/orders/{id}', '/orders/recent', '/files/{path}'];
  const calls = {
    one: gets('/v1/orders/7'),
    bare: gets('/orders/7/'),
    recent: gets('/v1/orders/recent'),
    file: gets('/files/a/b.txt'),
  };

  test('a literal path wins over a template', async () => {
    expect(await hit(serving(...all), serving('/orders/recent', '/files/{path}'), calls)).toEqual(['one', 'bare']);
  });

  test('each endpoint lists the interactions that call it', () => {
    const document = read(serving(...all, '/unused'));
    expect(locationsOf(document)).toEqual([
      'GET /orders/{id}',
      'GET /orders/recent',
      'GET /files/{path}',
      'GET /unused',
    ]);
    expect(usageOfLocations(pactOf(calls), document)).toEqual({
      'GET /orders/{id}': ['one', 'bare'],
      'GET /orders/recent': ['recent'],
      'GET /files/{path}': ['file'],
    });
  });

  test('where two templates fit equally well, both are used', () => {
    expect(usageOfLocations(pactOf({ call: gets('/a/b') }), read(serving('/a/{y}', '/{x}/b')))).toEqual({
      'GET /a/{y}': ['call'],
      'GET /{x}/b': ['call'],
    });
  });

  test('a lost base path spares those who use one that stays', async () => {
    const under = (...urls) => ({ ...serving('/a'), servers: urls.map((url) => ({ url })) });
    const interactions = { old: gets('/v1/a'), current: gets('/v2/a'), unsaid: gets('/a') };
    expect(await hit(under('/v1', '/v2'), under('/v2'), interactions)).toEqual(['old', 'unsaid']);
  });
});

describe('responses', () => {
  test('a change hits those who expect the value or something under it', async () => {
    const order = (fields) =>
      returning(object({ lines: { type: 'array', items: object(fields, Object.keys(fields)) } }));
    const interactions = {
      value: reads({ lines: [{}, { product: null }] }),
      under: reads({ lines: [{ product: { sku: 'A' } }] }),
      sibling: reads({ lines: [{ count: 1 }] }),
      elsewhere: reads({ product: {} }),
      error: { response: { status: 404, body: { lines: [{ product: {} }] } } },
      nothing: {},
    };
    expect(await hit(order({ product: object({}), count: integer }), order({ count: integer }), interactions)).toEqual([
      'value',
      'under',
    ]);
  });

  test('a status that falls under a range or the default is hit through it', async () => {
    const failing = (schema) => endpoint({ responses: { 200: {}, 404: json(string), default: json(schema) } });
    const expects = (status) => ({ response: { status, body: 'text' } });
    expect(await hit(failing(string), failing(integer), { missing: expects(404), broken: expects(500) })).toEqual([
      'broken',
    ]);
  });

  test('a header is used by those who expect it', async () => {
    const replying = (headers) => endpoint({ responses: { 200: { headers } } });
    const interactions = { caches: { response: { headers: { etag: '"1"' } } }, other: {} };
    expect(await hit(replying({ ETag: { required: true } }), replying({}), interactions)).toEqual(['caches']);
  });

  test('recursion is followed to any depth', async () => {
    const tree = (required) =>
      returning(ref('Tree'), {
        Tree: object(
          { label: string, meta: object({ label: string }), children: { type: 'array', items: ref('Tree') } },
          required,
        ),
      });
    const interactions = {
      top: reads({ label: 'a' }),
      deep: reads({ children: [{ children: [{ label: 'a' }] }] }),
      namesake: reads({ children: [{ meta: { label: 'a' } }] }),
    };
    expect(await hit(tree(['label']), tree([]), interactions)).toEqual(['top', 'deep']);
  });

  test('a schema that is shared in more ways than can be listed still hits each of them', async () => {
    const users = Object.fromEntries(Array.from({ length: 50 }, (_, at) => [`user${at}`, ref('User')]));
    const page = (required) => returning(object(users), { User: object({ id: string, name: string }, required) });
    const interactions = { last: reads({ user49: { name: 'Sam' } }), other: reads({ user3: { id: '1' } }) };
    expect(await hit(page(['name']), page([]), interactions)).toEqual(['last']);
  });

  test('a shared schema that changes in one place only hits readers of that place', async () => {
    const order = (shipping) =>
      returning(object({ billing: ref('Address'), shipping }), { Address: object({ zip: string }) });
    const interactions = { bills: reads({ billing: { zip: '1' } }), ships: reads({ shipping: { zip: '1' } }) };
    expect(await hit(order(ref('Address')), order(object({ zip: integer })), interactions)).toEqual(['ships']);
  });

  test('a change in a branch hits the examples that may belong to it', async () => {
    const payment = (fee) =>
      returning({
        oneOf: [
          object({ kind: { const: 'card' }, last4: string, fee }, ['kind']),
          object({ kind: { const: 'cash' }, till: string, fee: integer }, ['kind']),
        ],
      });
    const interactions = {
      card: reads({ kind: 'card', fee: 1 }),
      cash: reads({ kind: 'cash', fee: 1 }),
      'card by its fields': reads({ last4: '4242', fee: 1 }),
      'cash by its fields': reads({ till: 'A', fee: 1 }),
      either: reads({ fee: 1 }),
    };
    expect(await hit(payment(integer), payment(string), interactions)).toEqual([
      'card',
      'card by its fields',
      'either',
    ]);
  });

  test('the values of a map are hit under any key', async () => {
    const map = (additionalProperties) => returning(object({ total: integer }, [], { additionalProperties }));
    expect(await hit(map(integer), map(string), { entry: reads({ eur: 1 }), total: reads({ total: 1 }) })).toEqual([
      'entry',
    ]);
  });

  test('a body that cannot be looked into uses every field', async () => {
    const xml = (schema) =>
      endpoint({ responses: { 200: { content: { 'application/xml': { schema }, ...json(object({})).content } } } });
    const as = (type, body) => ({ response: { headers: { 'Content-Type': type }, body } });
    const interactions = { xml: as('application/xml', '<order/>'), json: as('application/json', { id: '1' }) };
    expect(await hit(xml(object({ id: string }, ['id'])), xml(object({})), interactions)).toEqual(['xml']);
  });
});

describe('requests', () => {
  const gift = (note, required?) => accepting(object({ gift: object({ note }, required) }));
  const interactions = { noted: sends({ gift: { note: 'Hi' } }), plain: sends({ gift: {} }), none: sends({}) };

  test('a newly required field hits those who send its holder without it', async () => {
    expect(await hit(gift(string), gift(string, ['note']), interactions)).toEqual(['plain']);
  });

  test('a tightened field hits those who send it, even with a value that still fits', async () => {
    expect(await hit(gift(string), gift({ ...string, maxLength: 50 }), interactions)).toEqual(['noted']);
  });

  test('a list that is sent empty may hold anything on another day', async () => {
    const tags = (items) => accepting(object({ tags: { type: 'array', items } }));
    const senders = { empty: sends({ tags: [] }), none: sends({}) };
    expect(await hit(tags(string), tags({ ...string, maxLength: 5 }), senders)).toEqual(['empty']);
  });

  test('parameters follow the same rules', async () => {
    const limit = (more) =>
      endpoint({ parameters: more ? [{ name: 'limit', in: 'query', schema: integer, ...more }] : [] });
    const calls = { pages: asks('limit=5'), lists: asks('sort=id') };
    expect(await hit(limit({}), limit({ required: true }), calls)).toEqual(['lists']);
    expect(await hit(limit({}), limit({ schema: { ...integer, maximum: 50 } }), calls)).toEqual(['pages']);
    expect(await hit(limit({}), limit(), calls)).toEqual(['pages']);
  });

  test.each([
    ['deepObject', { sized: asks('filter[size]=1'), named: asks('filter[name]=a') }],
    ['form', { sized: asks('size=1'), named: asks('name=a') }],
  ])('so do the fields of an object in style %s', async (style, calls) => {
    const filter = (size) =>
      endpoint({ parameters: [{ name: 'filter', in: 'query', style, schema: object({ size, name: string }) }] });
    expect(await hit(filter(integer), filter({ ...integer, maximum: 5 }), calls)).toEqual(['sized']);
  });

  test('so do the fields of a form', async () => {
    const type = 'application/x-www-form-urlencoded';
    const form = (required) =>
      endpoint({ requestBody: { content: { [type]: { schema: object({ a: string, b: string }, required) } } } });
    expect(await hit(form([]), form(['a']), { has: sends('a=1', type), lacks: sends('b=1', type) })).toEqual(['lacks']);
  });

  test('a new credential hits those who do not send it, and a new scope hits everyone', async () => {
    const securitySchemes = { bearer: { type: 'http', scheme: 'bearer' }, oauth: { type: 'oauth2' } };
    const secured = (...security) => endpoint({ security }, {}, { components: { securitySchemes } });
    const calls = { signed: { request: { headers: { authorization: 'Bearer abc' } } }, anonymous: {} };
    expect(await hit(secured(), secured({ bearer: [] }), calls)).toEqual(['anonymous']);
    expect(await hit(secured({ oauth: [] }), secured({ oauth: ['admin'] }), calls)).toEqual(['signed', 'anonymous']);
  });
});
