import { describe, expect, test } from 'vitest';
import { InputError } from '../../../contracts/input-error.js';
import { diffOpenApi } from '../../../contracts/openapi/diff.js';
import { readOpenApi } from '../../../contracts/openapi/read.js';
import { accepting, changes, endpoint, json, object, read, ref, string } from './documents.js';

const SWAGGER = `
swagger: 2.0
host: shop.test
basePath: /v1
consumes: [application/json]
produces: [application/json]
security: [{ basic: [] }]
securityDefinitions:
  basic: { type: basic }
  oauth: { type: oauth2, flow: application, tokenUrl: /token }
paths:
  /orders/{id}:
    parameters: [{ name: id, in: path, required: true, type: integer, minimum: 0, exclusiveMinimum: true }]
    put:
      security: [{ oauth: [write] }]
      parameters:
        - { name: tags, in: query, type: array, items: { type: string } }
        - { name: ids, in: query, type: array, collectionFormat: multi, items: { type: integer } }
        - { name: order, in: body, required: true, schema: { $ref: '#/definitions/Order' } }
      responses:
        200: { schema: { $ref: '#/definitions/Order' }, headers: { Age: { type: integer } } }
  /scans:
    post:
      consumes: [multipart/form-data]
      produces: [application/pdf]
      parameters:
        - { name: scan, in: formData, type: file, required: true }
        - { name: note, in: formData, type: string }
      responses:
        200: { schema: { type: file } }
definitions:
  Order:
    type: object
    required: [kind]
    properties:
      kind: { type: string, enum: [order] }
      note: { type: string, x-nullable: true }
      seal: { type: string, format: byte }
      parent: { $ref: '#/definitions/Order', x-nullable: true }
`;

const openApi3 = (version, { positive, kind, note, seal, parent, file, pdf }) => `
openapi: ${version}
servers: [{ url: 'https://{host}/v1', variables: { host: { default: shop.test } } }]
security: [{ login: [] }]
paths:
  /orders/{orderId}:
    put:
      security: [{ oauth: [write] }]
      parameters:
        - { name: orderId, in: path, required: true, schema: { type: integer, ${positive} } }
        - { name: ids, in: query, schema: { type: array, items: { type: integer } } }
        - { name: tags, in: query, explode: false, schema: { type: array, items: { type: string } } }
      requestBody: { required: true, content: &order { application/json: { schema: { $ref: '#/components/schemas/Order' } } } }
      responses:
        200: { content: *order, headers: { Age: { schema: { type: integer } } } }
  /scans:
    post:
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema: { type: object, required: [scan], properties: { scan: ${file}, note: { type: string } } }
      responses:
        200: { content: { application/pdf: ${pdf} } }
components:
  securitySchemes:
    login: { type: http, scheme: Basic }
    oauth: { type: oauth2, flows: { clientCredentials: { tokenUrl: /token } } }
  schemas:
    Order: { type: object, required: [kind], properties: { kind: ${kind}, note: ${note}, seal: ${seal}, parent: ${parent} } }
`;

const VERSIONS = {
  '2.0': SWAGGER,
  '3.0': openApi3('3.0.3', {
    positive: 'minimum: 0, exclusiveMinimum: true',
    kind: '{ type: string, enum: [order] }',
    note: '{ type: string, nullable: true }',
    seal: '{ type: string, format: byte }',
    parent: `{ nullable: true, allOf: [{ $ref: '#/components/schemas/Order' }] }`,
    file: '{ type: string, format: binary }',
    pdf: '{ schema: { type: string, format: binary } }',
  }),
  '3.1': openApi3('3.1.0', {
    positive: 'exclusiveMinimum: 0',
    kind: '{ const: order }',
    note: `{ type: [string, 'null'] }`,
    seal: '{ type: string, contentEncoding: base64 }',
    parent: `{ oneOf: [{ type: 'null' }, { $ref: '#/components/schemas/Order' }] }`,
    file: '{ contentMediaType: application/octet-stream }',
    pdf: '{}',
  }),
};

const compare = (before, after) => diffOpenApi(readOpenApi(before, 'old'), readOpenApi(after, 'new'));
const versions = Object.keys(VERSIONS);

describe('migrations', () => {
  test.each(versions.flatMap((from) => versions.map((to) => [from, to])))(
    'from %s to %s is no change',
    async (from, to) => {
      expect(await compare(VERSIONS[from], VERSIONS[to])).toEqual([]);
    },
  );

  test('one that slips is caught', async () => {
    const slipped = VERSIONS['3.1'].replace('explode: false, ', '').replace(`[string, 'null']`, 'string');
    expect((await compare(SWAGGER, slipped)).map(({ rule }) => rule)).toEqual([
      'request-serialization-changed',
      'request-became-not-nullable',
      'response-became-not-nullable',
    ]);
  });

  test('keywords beside a $ref count from 3.1 on', async () => {
    const limited = (openapi, more) => ({ ...accepting({ ...ref('Name'), ...more }, { Name: string }), openapi });
    expect(await changes(limited('3.0.3'), limited('3.0.3', { maxLength: 3 }))).toEqual([]);
    expect(await changes(limited('3.1.0'), limited('3.1.0', { maxLength: 3 }))).toEqual([
      'breaking request-bound-tightened: request body had its maxLength changed from none to 3',
    ]);
  });

  test('a byte-order mark and CRLF change nothing', async () => {
    expect(await compare(SWAGGER, `\uFEFF${SWAGGER.replaceAll('\n', '\r\n')}`)).toEqual([]);
  });
});

describe('refusals', () => {
  const BODY = '#/paths/~1orders/post/requestBody/content/application~1json/schema';
  const levels = Array.from({ length: 12 }, (_, at) => `a${at + 1}: &a${at + 1} [${Array(9).fill(`*a${at}`).join()}]`);

  // prettier-ignore
  test.each([
    ['', 'api is empty, where an OpenAPI document was expected.'],
    ['name: shop', 'api is not an OpenAPI document: it has no "openapi" or "swagger" field at the top.'],
    ['openapi: 4.0.0', 'api states version "4.0.0". Convert it to OpenAPI 2.0, 3.0 or 3.1.'],
    ['openapi: 3.0.0', 'api has no "paths". Check that the file is complete.'],
    ['openapi: 3.0.0\npaths: {}\n---\na: 1', 'api has a second YAML document, at line 3, column 1. Keep only one.'],
    [accepting(ref('Lost')), `api: $ref "#/components/schemas/Lost" points at nothing, at ${BODY}. Define it, or correct the $ref.`],
    [endpoint({}, { Unused: object({ a: ref('Lost') }) }), 'api: $ref "#/components/schemas/Lost" points at nothing, at #/components/schemas/Unused/properties/a. Define it, or correct the $ref.'],
    [accepting({ $ref: 'order.yaml' }), `api: $ref "order.yaml" points outside the document, at ${BODY}. Bundle the document into one file first, as troth publish-spec does.`],
    [accepting(ref('A'), { A: ref('B'), B: ref('A') }), 'api: $ref "#/components/schemas/B" leads back to itself, at #/components/schemas/A.'],
    [accepting({ maximum: 'ten' }), `api: "maximum" must be a number, at ${BODY}.`],
    [endpoint({ parameters: [{ in: 'query' }] }), 'api: a parameter must have a "name", at #/paths/~1orders/post/parameters/0.'],
    [['a0: &a0 [x]', ...levels].join('\n'), 'api has aliases that stand for more than 2000000 values, at line 8, column 10. Use $ref to share parts.'],
    [`{"a":${'['.repeat(100_000)}`, 'api is nested more than 200 levels deep, at line 1, column 205.'],
    [`a: ${'['.repeat(100_000)}`, 'api is nested more than 200 levels deep, at line 1, column 205.'],
  ])('case %# says what and where', (document, message) => {
    const text = typeof document === 'string' ? document : JSON.stringify(document);
    expect(() => readOpenApi(text, 'api')).toThrow(new InputError(message));
  });
});

test('small flaws are warnings, and the document keeps its meaning', async () => {
  const document = (required, maxLength, more) =>
    endpoint({ requestBody: { required, ...json(object({ a: { ...string, maxLength, ...more } })) } });
  const flawed = document('true', '5', { required: true });
  const field = '#/paths/~1orders/post/requestBody/content/application~1json/schema/properties/a';
  expect(read(flawed).warnings).toEqual([
    'api.json: "required" should be true or false, not text, at #/paths/~1orders/post/requestBody.',
    `api.json: "maxLength" should be a number, not text, at ${field}.`,
    `api.json: "required" in a schema must be a list of names, and is ignored, at ${field}.`,
  ]);
  expect(await changes(document(true, 5), flawed)).toEqual([]);
});
