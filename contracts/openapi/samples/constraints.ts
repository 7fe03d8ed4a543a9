import { regExpOf } from '../check/assertions.js';
import type { JsonType, Schema } from '../model.js';

/** Schemas that must all hold for one value, with their `allOf` and their chosen branches laid out. */
export type Constraints = readonly Schema[];

type Bound = {
  [Key in keyof Schema]-?: NonNullable<Schema[Key]> extends number ? Key : never;
}[keyof Schema];

export const greatest = (parts: Constraints, key: Bound, fallback: number): number =>
  Math.max(fallback, ...parts.flatMap((part) => part[key] ?? []));

export const least = (parts: Constraints, key: Bound): number => Math.min(...parts.flatMap((part) => part[key] ?? []));

/** Whether the schema is a named one that is being built further up. */
export function isAmong(schema: Schema, ancestors: readonly Schema[]): boolean {
  const own = schema.allOf?.length === 1 ? schema.allOf : [schema];
  return own.some((part) => part.name !== undefined && ancestors.some(({ allOf }) => allOf?.includes(part)));
}

export function schemaOfProperty(parts: Constraints, name: string): Schema {
  const allOf = parts.flatMap(({ properties, patternProperties = [], additionalProperties }) => {
    const byPattern = [...patternProperties]
      .filter(([pattern]) => regExpOf(pattern)?.test(name))
      .map(([, each]) => each);
    const declared = [properties?.get(name) ?? [], byPattern].flat();
    return declared.length > 0 ? declared : (additionalProperties ?? []);
  });
  return { allOf };
}

/** The types that every part allows. Those that its keywords suggest come first, and null last. */
export function typesFor(parts: Constraints): JsonType[] {
  const has = (...keys: (keyof Schema)[]): boolean => parts.some((part) => keys.some((key) => part[key] !== undefined));
  const suggested: JsonType[] = [
    ...(has('properties', 'required', 'additionalProperties', 'patternProperties') ? (['object'] as const) : []),
    ...(has('items', 'prefixItems', 'minItems', 'contains') ? (['array'] as const) : []),
    ...(has('minimum', 'maximum', 'multipleOf') ? (['number', 'integer'] as const) : []),
  ];
  const all = new Set<JsonType>([...suggested, 'string', 'number', 'integer', 'boolean', 'object', 'array', 'null']);
  return [...all].filter((type) =>
    parts.every(({ types }) => !types || types.includes(type) || (type === 'integer' && types.includes('number'))),
  );
}
