import { describe, expect, test } from 'vitest';
import { accepting, changes, diff, integer, json, number, object, ref, returning, string } from './documents.js';

const inRequest = (before, after, old?, now = old) => changes(accepting(before, old), accepting(after, now));
const inResponse = (before, after, old?, now = old) => changes(returning(before, old), returning(after, now));
const tagged = (kind, fields = {}) => object({ kind: { const: kind }, ...fields }, ['kind']);

test.each([
  [
    'patterns split with allOf',
    { patternProperties: { '^x': string, y$: integer } },
    { allOf: [{ patternProperties: { '^x': string } }, { patternProperties: { y$: integer } }] },
  ],
  [
    'split with allOf',
    object({ a: string, b: string }, ['a']),
    { allOf: [object({ a: string }, ['a']), object({ b: string })] },
  ],
  [
    'one field split with allOf',
    object({ a: { ...string, maxLength: 3 } }),
    { allOf: [object({ a: string }), object({ a: { maxLength: 3 } })] },
  ],
  ['a type list as anyOf', { type: ['string', 'integer'] }, { anyOf: [integer, string] }],
  ['branches reordered', { oneOf: [tagged('a'), tagged('b')] }, { oneOf: [tagged('b'), tagged('a')] }],
  ['distinct branches as anyOf', { oneOf: [tagged('a'), tagged('b')] }, { anyOf: [tagged('a'), tagged('b')] }],
  ['an enum as constants', { enum: ['a', 'b'] }, { oneOf: [{ const: 'b', title: 'B' }, { const: 'a' }] }],
  ['an integer bound made exclusive', { ...integer, maximum: 9 }, { ...integer, exclusiveMaximum: 10 }],
  ['defaults spelled out', string, { ...string, minLength: 0, pattern: '.*', description: 'Text', example: 'a' }],
  [
    'shared fields moved out of branches',
    { oneOf: [tagged('a', { id: string }), tagged('b', { id: string })] },
    { ...object({ id: string }), oneOf: [tagged('a'), tagged('b')] },
  ],
])('%s is no change', async (_name, one, other) => {
  const all = [inRequest(one, other), inRequest(other, one), inResponse(one, other), inResponse(other, one)];
  expect((await Promise.all(all)).flat()).toEqual([]);
});

describe('fields', () => {
  const order = object({ id: string, note: string }, ['id']);

  test('what is gone is lost to readers and ignored for senders', async () => {
    expect([
      ...(await inResponse(order, object({}))),
      ...(await inRequest(order, object({ id: string }, ['id']))),
    ]).toEqual([
      'breaking response-required-removed: response field "id" was removed',
      'dangerous response-optional-removed: response field "note" was removed',
      'breaking request-optional-removed: request field "note" was removed',
    ]);
  });

  test('readOnly leaves a field out of requests, and writeOnly out of responses', async () => {
    const having = (flag, type) => object({ id: { type, [flag]: true } }, ['id']);
    expect(await inRequest(object({}), having('readOnly', 'string'))).toEqual([]);
    expect(await inResponse(having('writeOnly', 'string'), having('writeOnly', 'integer'))).toEqual([]);
    expect(await inRequest(having('readOnly', 'string'), object({ id: string }, ['id']))).toEqual([
      'breaking request-required-added: request field "id" was added, and is required',
    ]);
    expect(await inResponse(object({ id: string }, ['id']), having('writeOnly', 'string'))).toEqual([
      'breaking response-required-removed: response field "id" is now write-only',
    ]);
  });

  test('a new field is held against what additionalProperties said of it', async () => {
    const [map, closed] = [{ additionalProperties: string }, { additionalProperties: false }];
    expect(await inRequest(object({}, [], map), object({ size: integer }, [], map))).toEqual([
      'safe request-optional-added: request field "size" was added',
      'breaking request-type-changed: request field "size" changed type from string to integer',
    ]);
    expect(await inResponse(object({}, [], closed), object({ size: integer }, [], closed))).toEqual([
      'breaking response-closed-object-extended: response field "size" was added to an object that allowed no other fields',
    ]);
  });

  test('a field that a condition starts to limit is not a new field', async () => {
    const when = (then) => object({ size: integer }, [], { if: { required: ['gift'] }, then });
    expect(
      await inRequest(when({ required: ['size'] }), when({ required: ['size'], properties: { size: { maximum: 3 } } })),
    ).toEqual(['breaking request-bound-tightened: request field "size" (then) had its maximum changed from none to 3']);
  });

  test('names that objects inherit are ordinary names', async () => {
    const odd = JSON.parse('{"type":"object","required":["__proto__"],"properties":{"__proto__":{},"constructor":{}}}');
    expect(await inResponse(odd, object({}))).toEqual([
      'breaking response-required-removed: response field "__proto__" was removed',
      'dangerous response-optional-removed: response field "constructor" was removed',
    ]);
  });
});

describe('branches', () => {
  const payment = { oneOf: [ref('Card'), ref('Cash')] };
  const kinds = { Card: tagged('card', { fee: integer }), Cash: tagged('cash', { fee: integer }) };

  test('a change names its branch, unless every branch has it', async () => {
    expect(await inResponse(payment, payment, kinds, { ...kinds, Card: tagged('card', { fee: number }) })).toEqual([
      'breaking response-type-widened: response field "fee" (Card) changed type from integer to number',
    ]);
    expect(await inResponse({ ...payment, required: ['id'] }, payment, kinds)).toEqual([
      'breaking response-required-removed: response field "id" was removed',
    ]);
  });

  test('a renamed branch is no change, unless a discriminator sends its name', async () => {
    const [before, after] = [
      { Card: object({}), Cash: object({ a: string }) },
      { Card: object({}), Coins: object({ a: string }) },
    ];
    const renamed = { oneOf: [ref('Card'), ref('Coins')] };
    const discriminator = { propertyName: 'kind' };
    expect(await inRequest(payment, renamed, before, after)).toEqual([]);
    expect(await inRequest({ ...payment, discriminator }, { ...renamed, discriminator }, before, after)).toEqual([
      'breaking request-enum-value-removed: request field "kind" may no longer be "Cash"',
      'safe request-enum-value-added: request field "kind" may now be "Coins"',
    ]);
  });

  test('schemas that extend the holder of a discriminator are compared', async () => {
    const pets = (lives) => ({
      Pet: object({ kind: string }, ['kind'], { discriminator: { propertyName: 'kind' } }),
      Cat: { allOf: [ref('Pet'), object({ lives })] },
    });
    expect(await inResponse(ref('Pet'), ref('Pet'), pets(integer), pets(string))).toEqual([
      'breaking response-type-changed: response field "lives" (Cat) changed type from integer to string',
    ]);
  });

  test('a new oneOf branch breaks the values that now match two', async () => {
    const small = { ...integer, maximum: 5 };
    expect(await inRequest({ oneOf: [small, string] }, { oneOf: [small, string, { ...integer, minimum: 5 }] })).toEqual(
      [
        'safe request-branch-added: request body gained branch 3',
        'breaking request-branches-overlap: request body has values that now match both branch 1 and branch 3 of its oneOf',
      ],
    );
    expect(await inRequest({ oneOf: [small] }, { oneOf: [small, { ...integer, minimum: 6 }] })).toEqual([
      'safe request-branch-added: request body gained branch 2',
    ]);
  });

  test('so does one more alternative among required fields', async () => {
    const anyOneOf = (...names) =>
      object({ a: string, b: string, c: string }, [], { oneOf: names.map((name) => ({ required: [name] })) });
    expect(await inRequest(anyOneOf('a', 'b'), anyOneOf('a', 'b', 'c'))).toEqual([
      'safe request-branch-added: request body gained branch 3',
      'breaking request-branches-overlap: request body has values that now match both branch 1 and branch 3 of its oneOf',
    ]);
  });

  test('branches that overlap only through fields they do not declare are dangerous', async () => {
    const [a, b, c, d] = ['a', 'b', 'c', 'd'].map((name) => object({ [name]: string, id: string }, [name, 'id']));
    expect(await inRequest({ oneOf: [a, b, c] }, { oneOf: [a, b, c, d] })).toEqual([
      'safe request-branch-added: request body gained branch 4',
      'dangerous request-branches-may-overlap: request body has values that may match both branch 1 and branch 4 of its oneOf',
    ]);
  });

  test('a change inside one of two lists does not make them overlap', async () => {
    const lists = (item) => ({
      oneOf: [
        { type: 'array', items: string },
        { type: 'array', items: item },
      ],
    });
    const found = await diff(accepting(lists(object({}))), accepting(lists(object({ a: string }))));
    expect(found.map(({ rule }) => rule)).toEqual(['request-branches-may-overlap', 'request-optional-added']);
  });
});

describe('what the rules cannot decide', () => {
  test('openapi-diff clears an anyOf that moved out of a field', async () => {
    const inside = object({ id: { anyOf: [string, integer] } }, ['id']);
    const outside = { anyOf: [object({ id: string }, ['id']), object({ id: integer }, ['id'])] };
    expect(await inRequest(inside, outside)).toEqual([
      'safe request-schema-rewritten: request body was rewritten in a compatible way',
    ]);
  });

  test('openapi-diff judges a changed not', async () => {
    const [short, long] = [3, 5].map((maxLength) => ({ ...string, not: { maxLength } }));
    expect([...(await inRequest(short, long)), ...(await inResponse(short, long))]).toEqual([
      'breaking request-schema-incompatible: request body refuses values that it accepted',
      'safe response-schema-rewritten: response body was rewritten in a compatible way',
    ]);
  });

  test('with a keyword that openapi-diff does not model, it is breaking and says so', async () => {
    expect(await inRequest({ ...string, not: { pattern: 'a' } }, { ...string, not: { pattern: 'ab' } })).toEqual([
      'breaking request-schema-undecided: request body has a change in "not" that could not be proven compatible',
    ]);
  });

  test('so is a schema with too many combinations of branches', async () => {
    const choices = (last) => ({
      allOf: Array.from({ length: 40 }, (_, at) => ({ anyOf: [{ required: [`a${at}`] }, { required: [last] }] })),
    });
    expect(await inRequest(choices('b'), choices('c'))).toEqual([
      'breaking request-schema-undecided: request body has a change in its schema that could not be proven compatible',
    ]);
  });
});

describe('shared and recursive schemas', () => {
  test('a shared schema is reported at each of its places', async () => {
    const order = object({ billing: ref('Address'), shipping: ref('Address') });
    expect(
      await inResponse(order, order, { Address: object({ zip: string }) }, { Address: object({ zip: integer }) }),
    ).toEqual([
      'breaking response-type-changed: response field "billing.zip" changed type from string to integer',
      'breaking response-type-changed: response field "shipping.zip" changed type from string to integer',
    ]);
  });

  test('a recursive schema is reported once, also through allOf', async () => {
    const tree = (required) => ({
      Tree: { allOf: [object({ label: string, next: ref('Tree') }, required), object({ next: ref('Tree') })] },
    });
    expect(await inResponse(ref('Tree'), ref('Tree'), tree(['label']), tree([]))).toEqual([
      'breaking response-became-optional: response field "label" is no longer required, here and wherever else its schema is used',
    ]);
  });

  test('where every schema leads to every other, only a breaking change is repeated for each endpoint', async () => {
    const numbers = Array.from({ length: 40 }, (_, at) => at);
    const tangle = (first) => ({
      openapi: '3.1.0',
      paths: Object.fromEntries(numbers.map((at) => [`/${at}`, { get: { responses: { 200: json(ref(`S${at}`)) } } }])),
      components: {
        schemas: Object.fromEntries(
          numbers.map((at) => [`S${at}`, object({ next: ref(`S${(at + 1) % 40}`), ...(at === 0 && first) })]),
        ),
      },
    });
    expect(await diff(tangle({ id: string }), tangle({ id: integer }))).toHaveLength(40);
    expect(await diff(tangle({}), tangle({ id: string }))).toHaveLength(5);
  });

  test('five thousand references that each fork in two give one change', async () => {
    const chain = (end) =>
      Object.fromEntries(
        Array.from({ length: 5001 }, (_, at) => [
          `S${at}`,
          at < 5000 ? object({ a: ref(`S${at + 1}`), b: ref(`S${at + 1}`) }) : end,
        ]),
      );
    const found = await diff(returning(ref('S0'), chain(string)), returning(ref('S0'), chain(integer)));
    expect(found.map(({ rule }) => rule)).toEqual(['response-type-changed']);
    expect(JSON.stringify(found).length).toBeLessThan(5000);
  });
});

describe('ids', () => {
  const limited = (maximum, more = {}) => accepting(object({ size: { ...integer, maximum }, ...more }));
  const idsOf = async (before, after) => (await diff(before, after)).map(({ id }) => id);

  test('the very same change has the same id, whatever else changes', async () => {
    const [id] = await idsOf(limited(10), limited(9));
    expect(await idsOf(limited(10, { a: string }), limited(9, { b: string }))).toContain(id);
    const moved = (maximum) =>
      accepting(ref('Order'), { Order: { allOf: [object({ size: { ...integer, maximum } })] } });
    expect(await idsOf(moved(10), moved(9))).toEqual([id]);
  });

  test('any other change has another', async () => {
    const negated = (pattern) => accepting({ ...string, not: { pattern } });
    const branching = (...others) => returning({ oneOf: [tagged('a'), ...others] });
    const ids = await Promise.all([
      idsOf(limited(10), limited(9)),
      idsOf(limited(10), limited(1)),
      idsOf(limited(11), limited(9)),
      idsOf(negated('a'), negated('b')),
      idsOf(negated('a'), negated('c')),
      idsOf(branching(), branching(tagged('b'))),
      idsOf(branching(), branching(tagged('c'))),
    ]);
    expect(new Set(ids.flat()).size).toBe(7);
  });
});

test('work past the limit ends as unknown', async () => {
  const deep = (type) =>
    accepting({ allOf: Array.from({ length: 8000 }, (_, at) => ({ properties: { [`field${at}`]: { type } } })) });
  await expect(diff(deep('string'), deep('integer'))).rejects.toThrow(/unknown: .* limit of 100000000 steps/);
});
