import { canonicalJson, type Json } from '../../../json.js';
import type { Schema } from '../../model.js';
import { ANYTHING } from '../../read/schemas.js';

/** `fraction` is a number that is not an integer. */
export const KINDS = ['object', 'array', 'string', 'integer', 'fraction', 'boolean', 'null'] as const;
export type Kind = (typeof KINDS)[number];

/** One way to satisfy a schema: every `allOf` is opened, and one branch is taken from each `oneOf` and `anyOf`. */
export interface Shape {
  /** The schemas whose own keywords all apply. */
  readonly members: readonly Schema[];
  readonly choices: readonly Choice[];
  readonly kinds: readonly Kind[];
  /** What every `enum` allows, by canonical text. */
  readonly values: ReadonlyMap<string, Json> | undefined;
}

export interface Choice {
  readonly holder: Schema;
  readonly keyword: 'oneOf' | 'anyOf';
  readonly index: number;
  readonly branch: Schema;
}

const MAX_SHAPES = 1024;
const known = new WeakMap<Schema, readonly Shape[] | 'too-many'>();

export function shapesOf(schema: Schema): readonly Shape[] | 'too-many' {
  let shapes = known.get(schema);
  if (!shapes) known.set(schema, (shapes = expand(schema)));
  return shapes;
}

function expand(schema: Schema): Shape[] | 'too-many' {
  const shapes: Shape[] = [];
  const pending: Pick<Shape, 'members' | 'choices'>[] = [{ members: conjuncts([schema]), choices: [] }];
  for (let next = pending.pop(), rounds = 0; next; next = pending.pop()) {
    if (++rounds > 2 * MAX_SHAPES) return 'too-many';
    const { members, choices } = next;
    const options = nextOptions(members, choices);
    if (options.length === 0) shapes.push(shapeOf(members, choices));
    for (const choice of options.reverse()) {
      pending.push({ members: conjuncts([...members, choice.branch]), choices: [...choices, choice] });
    }
  }
  return shapes;
}

function nextOptions(members: readonly Schema[], made: readonly Choice[]): Choice[] {
  for (const holder of members) {
    for (const keyword of ['oneOf', 'anyOf'] as const) {
      const branches = holder[keyword];
      if (!branches || made.some((choice) => choice.holder === holder && choice.keyword === keyword)) continue;
      return branches.map((branch, index) => ({ holder, keyword, index, branch }));
    }
  }
  return [];
}

/** The schemas, and all that they bring in through `allOf`. */
export function conjuncts(schemas: readonly Schema[]): Schema[] {
  const members = new Set(schemas);
  for (const member of members) for (const part of member.allOf ?? []) members.add(part);
  return [...members];
}

function shapeOf(members: readonly Schema[], choices: readonly Choice[]): Shape {
  let kinds: readonly Kind[] = KINDS;
  let values: Map<string, Json> | undefined;
  for (const { types, enum: listed } of members) {
    if (types)
      kinds = kinds.filter((kind) => types.some((type) => type === kind || (type === 'number' && isNumeric(kind))));
    if (!listed) continue;
    const entries = listed.map((value): [string, Json] => [canonicalJson(value), value]);
    values = new Map(entries.filter(([text]) => values?.has(text) ?? true));
  }
  if (values) {
    const taken = new Set([...values.values()].map(kindOf));
    // Authors who mark an enum as nullable mean it, even when they leave null out of the list.
    if (members.some(({ types }) => types?.includes('null'))) taken.add('null');
    kinds = kinds.filter((kind) => taken.has(kind));
  }
  return { members, choices, kinds, values };
}

export const isNumeric = (kind: Kind): boolean => kind === 'integer' || kind === 'fraction';

export function kindOf(value: Json): Kind {
  if (value === null) return 'null';
  if (typeof value === 'number') return Number.isInteger(value) ? 'integer' : 'fraction';
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'boolean';
  return Array.isArray(value) ? 'array' : 'object';
}

export function kindsOf(schema: Schema): readonly Kind[] {
  const shapes = shapesOf(schema);
  return shapes === 'too-many' ? KINDS : KINDS.filter((kind) => shapes.some(({ kinds }) => kinds.includes(kind)));
}

/** What the members of a shape say under one keyword. */
export function stated<Key extends keyof Schema>(shape: Pick<Shape, 'members'>, key: Key): NonNullable<Schema[Key]>[] {
  const found: NonNullable<Schema[Key]>[] = [];
  for (const member of shape.members) {
    const value = member[key];
    if (value != null) found.push(value);
  }
  return found;
}

interface Conjunction {
  readonly schema: Schema;
  readonly longer: WeakMap<Schema, Conjunction>;
}

const conjunctions = new WeakMap<Schema, Conjunction>();

/** The same schemas always give the same object, so that comparing recursive schemas comes to an end. */
export function allOf(schemas: readonly Schema[]): Schema {
  const parts = [...new Set(schemas)].filter((schema) => schema !== ANYTHING);
  if (parts.length < 2) return parts[0] ?? ANYTHING;
  let found: Conjunction = { schema: ANYTHING, longer: conjunctions };
  for (const [index, part] of parts.entries()) {
    const next = found.longer.get(part) ?? { schema: { allOf: parts.slice(0, index + 1) }, longer: new WeakMap() };
    found.longer.set(part, next);
    found = next;
  }
  return found.schema;
}
