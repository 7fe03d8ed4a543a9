import { Ajv2020 } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';
import { describe, expect, it } from 'vitest';
import { readOpenApi } from '../../../contracts/openapi/read.js';
import { sampleOf } from '../../../contracts/openapi/samples/sample.js';

const self = { $ref: '#/components/schemas/It' };
const [integer, string] = [{ type: 'integer' }, { type: 'string' }];

function sample(It, options = {}, others = {}) {
  const paths = { '/': { get: { responses: { 200: { content: { 'application/json': { schema: self } } } } } } };
  const text = JSON.stringify({ openapi: '3.1.0', paths, components: { schemas: { It, ...others } } });
  const { schema } = readOpenApi(text, 'the test').operations[0].responses.get('200').content.get('application/json');
  return sampleOf(schema, { direction: 'reply', seed: '', ...options });
}

describe('a sample of a schema', () => {
  const ajv = formats(new Ajv2020({ strict: false, multipleOfPrecision: 9 }));

  it.each([
    { ...integer, exclusiveMinimum: 1000, multipleOf: 7 },
    { ...integer, maximum: -5 },
    { type: 'number', exclusiveMinimum: 0, exclusiveMaximum: 0.01 },
    { type: 'number', multipleOf: 0.1, maximum: 1 },
    { ...string, minLength: 40 },
    { ...string, maxLength: 0 },
    { ...string, pattern: '^[A-Z]{2}-\\d+$', minLength: 12, maxLength: 14 },
    ...'date date-time time duration email uri uuid ipv4 ipv6 hostname byte'
      .split(' ')
      .map((format) => ({ ...string, format })),
    { type: 'array', items: { enum: [1, 2, 3], examples: [1] }, minItems: 3, uniqueItems: true },
    { type: 'array', prefixItems: [integer, string], items: false },
    { type: 'array', items: integer, contains: { minimum: 500 } },
    {
      allOf: [
        { properties: { a: integer }, required: ['a'] },
        { properties: { a: { minimum: 200 } }, required: ['b'] },
      ],
    },
    {
      oneOf: [
        { properties: { a: integer }, required: ['a'] },
        { properties: { b: integer }, required: ['b'] },
      ],
    },
    { properties: { a: integer, b: integer }, oneOf: [{ required: ['a'] }, { required: ['b'] }] },
    { enum: [1, 2], not: { const: 1 } },
    { properties: { a: { const: 1 } }, required: ['a'], if: { required: ['a'] }, then: { required: ['b'] } },
    { type: 'object', patternProperties: { '^x-\\w+$': integer }, additionalProperties: false, minProperties: 2 },
    { properties: { children: { type: 'array', items: self }, parent: self }, required: ['children'] },
    { properties: { next: { anyOf: [self, { type: 'null' }] } }, required: ['next'], type: 'object' },
  ])('fits %j', (schema) => {
    const validate = ajv.compile({ ...self, components: { schemas: { It: schema } } });
    for (let seed = 0; seed < 20; seed++) {
      const { value, isValid } = sample(schema, { seed: String(seed) });
      expect([value, isValid, validate(value)]).toEqual([value, true, true]);
    }
  });

  it('takes the first example that fits', () => {
    expect(sample({ ...integer, examples: [3] }, { examples: ['two', 2] }).value).toBe(2);
    expect(sample({ properties: { a: { ...integer, examples: ['x', 3] }, b: { default: 'y' } } }).value).toEqual({
      a: 3,
      b: 'y',
    });
  });

  it('leaves out what the other side writes', () => {
    const schema = {
      properties: { id: { const: 1, readOnly: true }, pin: { const: 2, writeOnly: true } },
      required: ['id', 'pin'],
    };
    expect([sample(schema).value, sample(schema, { direction: 'request' }).value]).toEqual([{ id: 1 }, { pin: 2 }]);
  });

  it('names its branch in a discriminator', () => {
    const Cat = { properties: { kind: string }, required: ['kind'] };
    const pet = { oneOf: [{ $ref: '#/components/schemas/Cat' }], discriminator: { propertyName: 'kind' } };
    expect(sample(pet, {}, { Cat }).value).toEqual({ kind: 'Cat' });
  });

  it.each([
    { ...integer, minimum: 2, maximum: 1 },
    { type: 'object', properties: { a: self, b: self }, required: ['a', 'b'] },
  ])('says so when nothing fits %j', (schema) => expect(sample(schema).isValid).toBe(false));
});
