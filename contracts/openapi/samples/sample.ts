import { canonicalJson, isJsonObject, type Json } from '../../json.js';
import { sampleOfRegex } from '../../pact/regex/sample.js';
import { integerBetween, pick, seededRandom, type Random } from '../../random.js';
import { Evaluation } from '../check/evaluation.js';
import { partsOf } from '../check/shape.js';
import { Place } from '../check/verdict.js';
import type { Schema } from '../model.js';
import { ATTEMPTS, chooseBranches } from './branches.js';
import { greatest, isAmong, least, schemaOfProperty, typesFor, type Constraints } from './constraints.js';
import { sampleNumber } from './numbers.js';
import { sampleString } from './strings.js';

export interface SampleOptions {
  /** A request leaves out read-only fields, and a reply leaves out write-only ones. */
  readonly direction: 'request' | 'reply';
  /** The same seed gives the same value. */
  readonly seed: string;
  /** Tried before the schema's own, such as those of a parameter or a media type. */
  readonly examples?: readonly Json[];
}

export interface Sample {
  readonly value: Json;
  /** False when no value that fits was found, and this is the nearest. */
  readonly isValid: boolean;
}

/** Past these, only what the schema requires is written. */
const RICH_DEPTH = 6;
const RICH_VALUES = 500;
/** Past these, the schema is taken to demand a value without end. */
const MAX_DEPTH = 40;
const MAX_VALUES = 20_000;

/** The first example that fits the schema, or else a value made from the schema and the examples within it. */
export function sampleOf(schema: Schema, { direction, seed, examples = [] }: SampleOptions): Sample {
  const sampler = new Sampler(direction, seededRandom(seed));
  const example = examples.find((each) => sampler.fits(schema, each));
  return example === undefined ? sampler.sample(schema, '', []) : { value: example, isValid: true };
}

class Sampler {
  private values = 0;

  constructor(
    private readonly direction: SampleOptions['direction'],
    private readonly random: Random,
  ) {}

  fits(schema: Schema, value: Json): boolean {
    return new Evaluation(this.direction).of(schema, new Place(value)).isValid;
  }

  /** Keywords such as `not` and `oneOf` cannot be built for, so each value is checked, and made afresh if it misses. */
  sample(schema: Schema, name: string, ancestors: readonly Schema[]): Sample {
    let first: Json | undefined;
    for (let attempt = 0; attempt < ATTEMPTS && ancestors.length < MAX_DEPTH && ++this.values < MAX_VALUES; attempt++) {
      const { parts, tags } = chooseBranches(schema, attempt, ancestors, this.random);
      const example = this.examplesIn(parts, attempt).find((each) => this.fits(schema, each));
      if (example !== undefined) return { value: example, isValid: true };
      const isRich = attempt % 3 !== 2 && ancestors.length < RICH_DEPTH && this.values < RICH_VALUES;
      const lineage = [...ancestors, { allOf: parts }];
      const built = this.build(parts, name, attempt, isRich, lineage);
      const value = isJsonObject(built) ? { ...built, ...Object.fromEntries(tags) } : built;
      if (this.fits(schema, value)) return { value, isValid: true };
      first ??= value;
    }
    return { value: first ?? null, isValid: false };
  }

  private examplesIn(parts: Constraints, attempt: number): Json[] {
    const listed = parts.flatMap((part) => part.enum ?? part.extensibleEnum ?? []);
    const present = listed.filter((value) => value !== null);
    const stated = parts.flatMap((part) => [...(part.examples ?? []), ...(part.default == null ? [] : [part.default])]);
    const start = integerBetween(0, present.length - 1, this.random);
    return [...(attempt === 0 ? stated : []), ...present.slice(start), ...listed];
  }

  private build(parts: Constraints, name: string, attempt: number, isRich: boolean, lineage: readonly Schema[]): Json {
    const types = typesFor(parts);
    const type = attempt < ATTEMPTS / 2 ? types[0] : pick(types, this.random);
    switch (type) {
      case 'object':
        return this.buildObject(parts, isRich, attempt % 3 === 1, lineage);
      case 'array':
        return this.buildArray(parts, name, isRich, lineage);
      case 'string':
        return sampleString(parts, name, this.random);
      case 'integer':
      case 'number':
        return sampleNumber(parts, type === 'integer', this.random);
      case 'boolean':
        return this.random() < 0.5;
      default:
        return null;
    }
  }

  private buildObject(parts: Constraints, isRich: boolean, isThinned: boolean, lineage: readonly Schema[]): Json {
    const members = new Map<string, Json>();
    const required = new Set(parts.flatMap((part) => part.required ?? []));
    const declared = parts.flatMap(({ properties }) => [...(properties?.keys() ?? [])]);
    const [fewest, most] = [greatest(parts, 'minProperties', 0), least(parts, 'maxProperties')];
    const add = (name: string, isNeeded: boolean): void => {
      const schema = schemaOfProperty(parts, name);
      const isHidden = partsOf(schema).some((part) => (this.direction === 'request' ? part.readOnly : part.writeOnly));
      if (members.has(name) || isHidden || (!isNeeded && (members.size >= most || isAmong(schema, lineage)))) return;
      const { value, isValid } = this.sample(schema, name, lineage);
      if (!isValid && !isNeeded) return;
      members.set(name, value);
      for (const part of parts) for (const other of part.dependentRequired?.get(name) ?? []) add(other, true);
    };
    for (const name of required) add(name, true);
    for (const name of declared) {
      if (members.size < fewest || (isRich && !(isThinned && this.random() < 0.5))) add(name, false);
    }
    const isMap = declared.length === 0 && parts.some((part) => part.additionalProperties ?? part.patternProperties);
    const missing = Math.min(Math.max(fewest, Number(isMap && isRich)) - members.size, RICH_VALUES);
    for (let count = 0; count < missing; count++) add(this.freeName(parts), false);
    const inOrder = [...new Set([...declared, ...members.keys()])].filter((name) => members.has(name));
    return Object.fromEntries(inOrder.map((name) => [name, members.get(name)]));
  }

  private freeName(parts: Constraints): string {
    const [pattern] = parts.flatMap(({ patternProperties }) => [...(patternProperties?.keys() ?? [])]);
    const names = { types: ['string' as const], allOf: parts.flatMap((part) => part.propertyNames ?? []) };
    const name = pattern === undefined ? this.sample(names, 'key', []).value : sampleOfRegex(pattern, this.random);
    return typeof name === 'string' ? name : 'key';
  }

  private buildArray(parts: Constraints, name: string, isRich: boolean, lineage: readonly Schema[]): Json {
    const contained = parts.flatMap(({ contains }) => contains ?? []);
    const containing = contained.length > 0 ? greatest(parts, 'minContains', 1) : 0;
    const schemaAt = (index: number): Schema => ({
      allOf: [
        ...parts.flatMap((part) => part.prefixItems?.[index] ?? part.items ?? []),
        ...(index < containing ? contained : []),
      ],
    });
    const fewest = greatest(parts, 'minItems', containing);
    const tuple = Math.max(0, ...parts.map(({ prefixItems }) => prefixItems?.length ?? 0));
    const usual = tuple || (isRich && !isAmong(schemaAt(0), lineage) ? 2 : 0);
    const length = Math.min(Math.max(fewest, usual), least(parts, 'maxItems'));
    const isUnique = parts.some(({ uniqueItems }) => uniqueItems);
    const [items, seen]: [Json[], Set<string>] = [[], new Set()];
    for (let tries = 0; items.length < length && tries < length * ATTEMPTS && this.values < MAX_VALUES; tries++) {
      const isNeeded = items.length < Math.max(fewest, tuple);
      // An example gives the same item each time, so the retries for a distinct one forbid those seen.
      const schema =
        isUnique && tries > items.length
          ? { allOf: [schemaAt(items.length)], not: { enum: [...items] } }
          : schemaAt(items.length);
      const { value, isValid } = this.sample(schema, name, lineage);
      const isRepeat = seen.has(canonicalJson(value));
      if (!isValid || (isRepeat && !isNeeded)) break;
      if (isRepeat && isUnique) continue;
      seen.add(canonicalJson(value));
      items.push(value);
    }
    return items;
  }
}
