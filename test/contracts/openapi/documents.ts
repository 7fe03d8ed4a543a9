import { diffOpenApi } from '../../../contracts/openapi/diff.js';
import { readOpenApi } from '../../../contracts/openapi/read.js';
import { readPact } from '../../../contracts/pact/read.js';

export const read = (document) => readOpenApi(JSON.stringify(document), 'api.json');

export const diff = (before, after, today?) => diffOpenApi(read(before), read(after), today);

/** Each change as one line: its severity, its rule and its message. */
export const changes = async (before, after, today?) =>
  (await diff(before, after, today)).map(({ severity, rule, message }) => `${severity} ${rule}: ${message}`);

export const json = (schema) => ({ content: { 'application/json': { schema } } });

export const ref = (name) => ({ $ref: `#/components/schemas/${name}` });

export const object = (properties, required?, more = {}) => ({ type: 'object', properties, required, ...more });

export const [string, integer, number] = [{ type: 'string' }, { type: 'integer' }, { type: 'number' }];

/** A document whose one endpoint is `POST /orders`. */
export const endpoint = (operation, schemas = {}, more = {}) => ({
  openapi: '3.1.0',
  paths: { '/orders': { post: operation } },
  components: { schemas },
  ...more,
});

export const accepting = (schema, schemas?) => endpoint({ requestBody: json(schema) }, schemas);

export const returning = (schema, schemas?) => endpoint({ responses: { 200: json(schema) } }, schemas);

/** A pact with an interaction for each name. Each calls `POST /orders` and expects 200, unless it says otherwise. */
export function pactOf(interactions) {
  const written = Object.entries(interactions).map(([description, { request, response }]) => ({
    description,
    request: { method: 'POST', path: '/orders', ...request },
    response: { status: 200, ...response },
  }));
  return readPact(
    JSON.stringify({ consumer: { name: 'web' }, provider: { name: 'orders' }, interactions: written }),
    'pact.json',
  );
}
