import type { SchemaObject } from 'ajv';

export const text = { type: 'string' };
export const time = { type: 'string', format: 'date-time' };
export const count = { type: 'integer', minimum: 0 };
export const yesOrNo = { type: 'boolean' };
export const anything = {};

export const oneOfTexts = (...values: readonly string[]): SchemaObject => ({ type: 'string', enum: values });
export const listOf = (items: SchemaObject): SchemaObject => ({ type: 'array', items });
export const mapOf = (values: SchemaObject): SchemaObject => ({ type: 'object', additionalProperties: values });
export const orNull = (schema: SchemaObject): SchemaObject => ({ anyOf: [schema, { type: 'null' }] });
export const ref = (name: string): SchemaObject => ({ $ref: `#/components/schemas/${name}` });

type Fields = Readonly<Record<string, SchemaObject>>;

/** A field whose name ends in `?` may be left out. */
export function record(fields: Fields): SchemaObject {
  const properties = Object.entries(fields).map(([name, schema]) => [name.replace(/\?$/, ''), schema] as const);
  const required = Object.keys(fields).filter((name) => !name.endsWith('?'));
  return { type: 'object', properties: Object.fromEntries(properties), ...(required.length > 0 && { required }) };
}

export const resource = (fields: Fields): SchemaObject => record({ ...fields, _links: ref('Links') });

/** A resource that embeds a list under `name`. */
export function collection(name: string, items: SchemaObject, fields: Fields = {}): SchemaObject {
  return resource({ ...fields, _embedded: record({ [name]: listOf(items) }) });
}

export const named = resource({ name: text });
export const numbered = resource({ number: text });
export const paged = { page: ref('Page') };
