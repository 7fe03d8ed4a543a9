import { InputError } from '../../input-error.js';
import { isJsonObject, type Json, type JsonObject } from '../../json.js';
import { objectsIn, valueAt } from './pointer.js';

const MAX_WARNINGS = 100;
const NOTHING: JsonObject = Object.freeze({});

/** A parsed document. Places are worked out only when something is wrong, so sound documents do not pay for them. */
export class Tree {
  private readonly flaws: { node: JsonObject; message: string }[] = [];
  private readonly targets = new Map<string, Json>();
  private identified: Map<string, JsonObject> | undefined;

  constructor(
    readonly root: JsonObject,
    private readonly source: string,
  ) {}

  refuse(node: JsonObject, message: string, advice = ''): never {
    const place = this.placesOf([node]).get(node) ?? '#';
    throw new InputError(`${this.source}: ${message}, at ${place}.${advice && ' '}${advice}`);
  }

  warn(node: JsonObject, message: string): void {
    if (this.flaws.length < MAX_WARNINGS) this.flaws.push({ node, message });
  }

  warnings(): string[] {
    const places = this.placesOf(this.flaws.map(({ node }) => node));
    return [
      ...new Set(this.flaws.map(({ node, message }) => `${this.source}: ${message}, at ${places.get(node) ?? '#'}.`)),
    ];
  }

  /** What the reference in `node` points at. Nothing outside the document is ever opened. */
  target(node: JsonObject, ref: string): Json {
    const target = this.find(ref);
    if (target !== undefined) return target;
    if (ref.startsWith('#'))
      this.refuse(node, `$ref ${JSON.stringify(ref)} points at nothing`, 'Define it, or correct the $ref.');
    return this.refuse(
      node,
      `$ref ${JSON.stringify(ref)} points outside the document`,
      'Bundle the document into one file first, as troth publish-spec does.',
    );
  }

  find(ref: string): Json | undefined {
    const known = this.targets.get(ref);
    if (known !== undefined) return known;
    const [resource = '', ...fragment] = ref.split('#');
    const base = resource === '' ? this.root : this.withId(resource);
    const target = base && valueAt(base, fragment.join('#'));
    if (target !== undefined) this.targets.set(ref, target);
    return target;
  }

  /** The object that `value` is, or that its chain of references ends in. */
  follow(value: Json | undefined, parent: JsonObject, what: string): JsonObject {
    let node = value ?? NOTHING;
    for (let hops = 0; isJsonObject(node) && typeof node.$ref === 'string'; hops++) {
      if (hops > this.targets.size) this.refuse(node, `$ref ${JSON.stringify(node.$ref)} leads back to itself`);
      node = this.target(node, node.$ref) ?? NOTHING;
    }
    return isJsonObject(node) ? node : this.refuse(parent, `${what} must be an object`);
  }

  /** A member that must be an object. One that is missing or left blank is empty. */
  object(node: JsonObject, key: string): JsonObject {
    const value = node[key] ?? NOTHING;
    if (isJsonObject(value)) return value;
    return Array.isArray(value) && value.length === 0 ? NOTHING : this.refuse(node, `"${key}" must be an object`);
  }

  list(node: JsonObject, key: string): readonly Json[] {
    const value = node[key] ?? [];
    return Array.isArray(value) ? value : this.refuse(node, `"${key}" must be a list`);
  }

  flag(node: JsonObject, key: string): boolean | undefined {
    const value = node[key] ?? undefined;
    if (value === undefined || typeof value === 'boolean') return value;
    const word = typeof value === 'string' ? value.toLowerCase() : '';
    if (!['true', 'yes', 'false', 'no'].includes(word)) this.refuse(node, `"${key}" must be true or false`);
    this.warn(node, `"${key}" should be true or false, not text`);
    return word === 'true' || word === 'yes';
  }

  number(node: JsonObject, key: string): number {
    const value = node[key];
    if (typeof value === 'number' && !Number.isNaN(value)) return value;
    if (typeof value !== 'string' || Number.isNaN(Number(value || NaN))) this.refuse(node, `"${key}" must be a number`);
    this.warn(node, `"${key}" should be a number, not text`);
    return Number(value);
  }

  private withId(id: string): JsonObject | undefined {
    this.identified ??= new Map(
      [...objectsIn(this.root)].flatMap(([object]) => (typeof object.$id === 'string' ? [[object.$id, object]] : [])),
    );
    return this.identified.get(id);
  }

  private placesOf(nodes: readonly JsonObject[]): Map<JsonObject, string> {
    const wanted = new Set(nodes);
    const places = new Map<JsonObject, string>();
    for (const [object, pointer] of objectsIn(this.root)) {
      if (wanted.size === 0) break;
      if (wanted.delete(object)) places.set(object, pointer);
    }
    return places;
  }
}

/** A scalar as text. Unquoted in YAML, a name or a pattern may have become a number. */
export function textOf(value: Json | undefined): string | undefined {
  if (typeof value === 'string') return value;
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : undefined;
}

export const textsOf = (values: readonly Json[]): string[] => values.map(textOf).filter((text) => text !== undefined);

/** The members of a map whose keys the document chooses, without its `x-` extensions. */
export const withoutExtensions = (object: JsonObject): [string, Json | undefined][] =>
  Object.entries(object).filter(([key]) => !key.startsWith('x-'));
