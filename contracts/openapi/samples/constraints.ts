import type { Schema } from '../model.js';

/** Schemas that must all hold for one value, with their `allOf` and their chosen branches laid out. */
export type Constraints = readonly Schema[];

type Bound = {
  [Key in keyof Schema]-?: NonNullable<Schema[Key]> extends number ? Key : never;
}[keyof Schema];

export const greatest = (parts: Constraints, key: Bound, fallback: number): number =>
  Math.max(fallback, ...parts.flatMap((part) => part[key] ?? []));

export const least = (parts: Constraints, key: Bound): number => Math.min(...parts.flatMap((part) => part[key] ?? []));
