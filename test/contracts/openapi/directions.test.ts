import { describe, expect, test } from 'vitest';
import { openApiRules } from '../../../contracts/openapi/diff.js';
import { accepting, diff, endpoint, integer, json, number, object, ref, returning, string } from './documents.js';

const list = (more) => ({ type: 'array', items: string, ...more });
const card = object({ kind: { const: 'card' } }, ['kind']);
const cash = object({ kind: { const: 'cash' } }, ['kind']);

/** A wider schema, a narrower one, and the rules for going from the first to the second and back. */
// prettier-ignore
const NARROWINGS = [
  [{ type: ['string', 'integer'] }, string, 'type-narrowed', 'type-widened'],
  [number, integer, 'type-narrowed', 'type-widened'],
  [{ type: ['string', 'null'] }, string, 'became-not-nullable', 'became-nullable'],
  [string, { ...string, enum: ['a'] }, 'enum-added', 'enum-removed'],
  [string, { const: 'a' }, 'enum-added', 'enum-removed'],
  [{ enum: ['a', 'b'] }, { enum: ['a'] }, 'enum-value-removed', 'enum-value-added'],
  [{ oneOf: [{ const: 'a' }, { const: 'b' }] }, { enum: ['a'] }, 'enum-value-removed', 'enum-value-added'],
  [{ 'x-extensible-enum': ['a', 'b'] }, { 'x-extensible-enum': ['a'] }, 'known-value-removed', 'known-value-added'],
  [{ ...number, maximum: 10 }, { ...number, maximum: 9 }, 'bound-tightened', 'bound-loosened'],
  [{ ...number, maximum: 10 }, { ...number, exclusiveMaximum: 10 }, 'bound-tightened', 'bound-loosened'],
  [number, { ...number, minimum: 0 }, 'bound-tightened', 'bound-loosened'],
  [string, { ...string, minLength: 1 }, 'bound-tightened', 'bound-loosened'],
  [string, { ...string, maxLength: 5 }, 'bound-tightened', 'bound-loosened'],
  [list(), list({ minItems: 1 }), 'bound-tightened', 'bound-loosened'],
  [list(), list({ maxItems: 1 }), 'bound-tightened', 'bound-loosened'],
  [object({}), object({}, [], { minProperties: 1 }), 'bound-tightened', 'bound-loosened'],
  [object({}), object({}, [], { maxProperties: 1 }), 'bound-tightened', 'bound-loosened'],
  [list({ contains: string }), list({ contains: string, minContains: 2 }), 'bound-tightened', 'bound-loosened'],
  [list({ contains: string }), list({ contains: string, maxContains: 2 }), 'bound-tightened', 'bound-loosened'],
  [list({ maximum: 10 }), list({ maximum: 5 }), 'bound-tightened', 'bound-loosened'],
  [string, { ...string, pattern: '^a' }, 'pattern-added', 'pattern-removed'],
  [{ ...string, pattern: '^.*$' }, { ...string, pattern: '^[a-z]+$' }, 'pattern-added', 'pattern-removed'],
  [string, { ...string, format: 'uuid' }, 'format-narrowed', 'format-widened'],
  [{ ...integer, format: 'int64' }, { ...integer, format: 'int32' }, 'format-narrowed', 'format-widened'],
  [string, { ...string, contentEncoding: 'base64' }, 'format-narrowed', 'format-widened'],
  [{ ...integer, multipleOf: 2 }, { ...integer, multipleOf: 4 }, 'constraint-added', 'constraint-removed'],
  [{ ...number, multipleOf: 0.1 }, { ...number, multipleOf: 0.3 }, 'constraint-added', 'constraint-removed'],
  [list(), list({ uniqueItems: true }), 'constraint-added', 'constraint-removed'],
  [list(), list({ contains: { const: 'a' } }), 'constraint-added', 'constraint-removed'],
  [string, { ...string, contentSchema: object({}) }, 'constraint-added', 'constraint-removed'],
  [object({}), object({}, [], { propertyNames: { maxLength: 3 } }), 'constraint-added', 'constraint-removed'],
  [object({}), object({}, [], { dependentRequired: { a: ['b'] } }), 'constraint-added', 'constraint-removed'],
  [object({}), object({}, [], { dependentSchemas: { a: { required: ['b'] } } }), 'constraint-added', 'constraint-removed'],
  [string, { ...string, if: { minLength: 2 }, then: { pattern: 'a' } }, 'constraint-added', 'constraint-removed'],
  [{ type: 'array' }, { type: 'array', prefixItems: [string] }, 'type-narrowed', 'type-widened'],
  [{ type: 'array' }, { type: 'array', unevaluatedItems: false }, 'type-narrowed', 'type-widened'],
  [object({}), object({}, [], { additionalProperties: false }), 'type-narrowed', 'type-widened'],
  [object({}), object({}, [], { unevaluatedProperties: string }), 'type-narrowed', 'type-widened'],
  [object({}), object({}, [], { patternProperties: { '^x-': string } }), 'type-narrowed', 'type-widened'],
  [object({ a: string }), object({ a: string }, ['a']), 'became-required', 'became-optional'],
  [object({}), object({ a: string }, ['a']), 'required-added', 'required-removed'],
  [{ oneOf: [card, cash] }, { oneOf: [card] }, 'branch-removed', 'branch-added'],
  [{ anyOf: [card, cash] }, card, 'branch-removed', 'branch-added'],
];

const rulesOf = async (documentOf, before, after) =>
  (await diff(documentOf(before), documentOf(after))).map(({ rule }) => rule);
const severityOf = (id) => openApiRules.find((rule) => rule.id === id)?.severity;

describe.each(NARROWINGS)('between %j and %j', (wide, narrow, narrowing, widening) => {
  test('requests and responses find the same, and are broken by opposite changes', async () => {
    expect({
      narrowed: [await rulesOf(accepting, wide, narrow), await rulesOf(returning, wide, narrow)],
      widened: [await rulesOf(accepting, narrow, wide), await rulesOf(returning, narrow, wide)],
    }).toEqual({
      narrowed: [[`request-${narrowing}`], [`response-${narrowing}`]],
      widened: [[`request-${widening}`], [`response-${widening}`]],
    });
    expect([severityOf(`request-${narrowing}`), severityOf(`response-${narrowing}`)]).toEqual(['breaking', 'safe']);
  });
});

const inQuery = (schema) => endpoint({ parameters: [{ name: 'a', in: 'query', schema }] });
const replying = (response) => endpoint({ responses: { 200: response } });
const tagged = (schema) => ({ oneOf: [object({ kind: { const: 'a' }, value: schema }, ['kind']), cash] });

/** Each place that a schema can stand in, and whether the consumer writes its values. */
// prettier-ignore
const PLACES = [
  ['a query parameter', true, inQuery],
  ['a field of a parameter', true, (a) => inQuery(object({ a }))],
  ['a request header', true, (schema) => endpoint({ parameters: [{ name: 'a', in: 'header', schema }] })],
  ['a cookie in JSON', true, (schema) => endpoint({ parameters: [{ name: 'a', in: 'cookie', ...json(schema) }] })],
  ['a part of an upload', true, (a) => endpoint({ requestBody: { content: { 'multipart/form-data': { schema: object({ a }) } } } })],
  ['the items of a field', true, (items) => accepting(object({ a: list({ items }) }))],
  ['a branch of a request', true, (schema) => accepting(tagged(schema))],
  ['the answer to a webhook', true, (schema) => endpoint({}, {}, { webhooks: { a: { post: { responses: { 200: json(schema) } } } } })],
  ['a response header', false, (schema) => replying({ headers: { a: { schema } } })],
  ['the values of a map', false, (additionalProperties) => returning({ type: 'object', additionalProperties })],
  ['a shared member of an allOf', false, (a) => returning({ allOf: [ref('A'), object({ b: string })] }, { A: object({ a }) })],
  ['a branch of a response', false, (schema) => returning(tagged(schema))],
  ['a default response', false, (schema) => endpoint({ responses: { default: json(schema) } })],
  ['the body of a callback', false, (schema) => endpoint({ callbacks: { a: { '{$url}': { post: { requestBody: json(schema) } } } } })],
];

test.each(PLACES)('every keyword is judged in %s as in a body', async (_place, isWritten, documentOf) => {
  const verdictsIn = (placed, pairs) =>
    Promise.all(
      pairs.map(async ([before, after]) => {
        const changes = await diff(placed(before), placed(after));
        return [before, after, changes.some(({ severity }) => severity === 'breaking')];
      }),
    );
  // Where values are text, a string takes numbers too, which rules out the first pair.
  const pairs = NARROWINGS.slice(1).flatMap(([wide, narrow]) => [
    [wide, narrow],
    [narrow, wide],
  ]);
  expect(await verdictsIn(documentOf, pairs)).toEqual(await verdictsIn(isWritten ? accepting : returning, pairs));
});

test('a rule and its mirror have the same severity, but for the stated exceptions', () => {
  const mirrors = new Map(
    NARROWINGS.flatMap(([, , one, other]) => [
      [one, other],
      [other, one],
    ]),
  );
  const exceptions = openApiRules.flatMap(({ id, severity }) => {
    const name = /^request-(.*)/.exec(id)?.[1];
    const mirror = `response-${mirrors.get(name) ?? name}`;
    return name === undefined || severityOf(mirror) === severity
      ? []
      : `${id} ${severity}, ${mirror} ${severityOf(mirror)}`;
  });
  expect(exceptions).toEqual([
    'request-enum-value-removed breaking, response-enum-value-added dangerous',
    'request-known-value-removed breaking, response-known-value-added safe',
    'request-pattern-added breaking, response-pattern-removed dangerous',
    'request-pattern-changed breaking, response-pattern-changed dangerous',
    'request-required-removed breaking, response-required-added safe',
    'request-optional-removed breaking, response-optional-removed dangerous',
    'request-closed-object-extended safe, response-closed-object-extended breaking',
    'request-default-changed dangerous, response-default-changed safe',
  ]);
});
