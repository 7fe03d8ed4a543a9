import type { JsonObject } from '../../../json.js';
import type { Schema } from '../../model.js';
import type { Side } from '../side.js';
import { isLeftOut } from './field-schemas.js';

const MAX_SCHEMAS = 24;
/** openapi-diff takes exponential time in the branches of a `oneOf`. */
const MAX_ONE_OF_BRANCHES = 3;

// prettier-ignore
const BOUNDS = [
  'minimum', 'maximum', 'minLength', 'maxLength', 'minItems', 'maxItems', 'minProperties', 'maxProperties',
] as const;
const LISTS = ['allOf', 'anyOf', 'oneOf'] as const;
const SINGLES = ['not', 'items', 'additionalProperties'] as const;
const ANNOTATIONS = ['name', 'examples', 'default', 'deprecated', 'sunset', 'readOnly', 'writeOnly'];
const MODELLED = new Set<string>([...BOUNDS, ...LISTS, ...SINGLES, ...ANNOTATIONS, 'types', 'properties', 'required']);

export interface SetSchema {
  readonly json: JsonObject;
  /** The paths of the fields that it declares. */
  readonly fields: ReadonlySet<string>;
}

/** A schema as OpenAPI 3.0 writes it, if it is small and uses only keywords that openapi-diff models. */
export function setSchemaOf(root: Schema, side: Side): SetSchema | undefined {
  const fields = new Set<string>();
  const budget = { schemas: MAX_SCHEMAS, branches: MAX_ONE_OF_BRANCHES, isModelled: true };

  function write(schema: Schema, path: string): JsonObject {
    budget.branches -= schema.oneOf?.length ?? 0;
    budget.isModelled &&=
      --budget.schemas >= 0 &&
      budget.branches >= 0 &&
      !isLeftOut(schema, side) &&
      Object.entries(schema).every(([key, value]) => value === undefined || MODELLED.has(key));
    if (!budget.isModelled) return {};
    const json: JsonObject = {};
    for (const key of BOUNDS) json[key] = schema[key];
    for (const key of LISTS) json[key] = schema[key]?.map((member) => write(member, path));
    for (const key of SINGLES) json[key] = schema[key] && write(schema[key], key === 'not' ? `!${path}` : `${path}/*`);
    if (schema.required?.length) json.required = [...new Set(schema.required)];
    if (schema.properties) {
      const properties = [...schema.properties].map(([name, field]): [string, JsonObject] => {
        if (!path.startsWith('!')) fields.add(`${path}/${name}`);
        return [name, write(field, `${path}/${name}`)];
      });
      json.properties = Object.fromEntries(properties);
    }
    const types = schema.types?.map((type): JsonObject => (type === 'array' ? { type, items: {} } : { type }));
    if (!types) return json;
    // OpenAPI 3.0 has no type for null, nor lists of types.
    budget.isModelled &&= !schema.types?.includes('null');
    if (types.length === 1) return { ...json, type: types[0]?.type, items: json.items ?? types[0]?.items };
    return types.length === 0 ? { not: {} } : { allOf: [json, { anyOf: types }] };
  }

  const json = write(root, '');
  return budget.isModelled ? { json, fields } : undefined;
}
