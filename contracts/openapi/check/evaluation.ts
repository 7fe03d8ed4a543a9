import { isJsonObject, type Json, type JsonObject } from '../../json.js';
import type { Schema } from '../model.js';
import { failedAssertions, regExpOf } from './assertions.js';
import { shown } from './finding.js';
import { Place, Verdict } from './verdict.js';
import { branchesFor, hasFlag } from './shape.js';

/** `expectation` is the response in a pact: a part of the real one, so nothing that it leaves out is missing. */
export type Reading = 'request' | 'reply' | 'expectation';

/**
 * Applies the schemas within a schema (JSON Schema 2020-12, section 10), and leaves each value to ajv. Each schema
 * meets each place once, so cycles end and nested branches do not multiply.
 */
export class Evaluation {
  readonly #verdicts = new Map<Place, Map<Schema, Verdict>>();
  readonly #isPartial: boolean;
  #asWhole: Evaluation | undefined;

  constructor(private readonly reading: Reading) {
    this.#isPartial = reading === 'expectation';
  }

  of(schema: Schema, place: Place): Verdict {
    const known = this.#verdicts.get(place) ?? new Map<Schema, Verdict>();
    this.#verdicts.set(place, known);
    const earlier = known.get(schema);
    if (earlier) return earlier;
    known.set(schema, new Verdict());

    const { value } = place;
    const verdict = new Verdict();
    const isSample = this.#isPartial && (isJsonObject(value) || place.isSample);
    for (const message of failedAssertions(schema, value, isSample ? 'sample' : 'whole')) verdict.fail(place, message);
    if (typeof value === 'string' && schema.pattern !== undefined && !regExpOf(schema.pattern)) {
      verdict.note(place, 'unreadable-pattern');
    }
    this.#applyInPlace(schema, place, verdict);
    if (isJsonObject(value)) this.#applyToObject(schema, value, place, verdict);
    else if (Array.isArray(value)) this.#applyToArray(schema, value, place, verdict);
    known.set(schema, verdict);
    return verdict;
  }

  #applyInPlace(schema: Schema, place: Place, verdict: Verdict): void {
    const { allOf = [], anyOf, oneOf, not, discriminator } = schema;
    for (const part of allOf) verdict.add(this.of(part, place));
    const tag = discriminator && isJsonObject(place.value) ? place.value[discriminator.propertyName] : undefined;
    for (const branches of [anyOf, oneOf]) {
      if (!branches) continue;
      const candidates = typeof tag === 'string' ? branchesFor(tag, schema, branches) : branches;
      const chosen = candidates.length > 0 ? this.#choose(candidates, place, branches === oneOf) : undefined;
      const tagPlace = typeof tag === 'string' ? place.at(discriminator?.propertyName ?? '') : place;
      const isUnnamed = candidates.length > 1 && tagPlace !== place && chosen?.faults(tagPlace);
      if (chosen && !isUnnamed) verdict.add(chosen);
      else verdict.fail(tagPlace, `is ${shown(tag)}, which names none of the schemas`);
    }
    if (discriminator && typeof tag === 'string') {
      verdict.note(place.at(discriminator.propertyName), 'declared');
      const heir = discriminator.heirs?.find(({ name }) => name === tag);
      const subtype = anyOf || oneOf ? undefined : (discriminator.mapping.get(tag) ?? heir);
      if (subtype) verdict.add(this.of(subtype, place));
    }
    if (not && this.#holds(not, place) === true) verdict.fail(place, 'fits a schema that "not" forbids');
    if (schema.if) {
      const holds = this.#holds(schema.if, place);
      const met = { allOf: [...(holds ? [schema.if] : []), schema.then ?? {}] };
      const outcomes = [...(holds === false ? [] : [met]), ...(holds ? [] : [schema.else ?? {}])];
      verdict.add(this.#choose(outcomes, place, true));
    }
  }

  #choose(branches: readonly Schema[], place: Place, onlyOne: boolean): Verdict {
    const verdicts = branches.map((branch) => this.of(branch, place));
    const passed = verdicts.filter(({ isValid }) => isValid);
    if (passed.length === 0) return Verdict.nearest(verdicts, place);
    const chosen = new Verdict();
    if (!onlyOne) for (const each of passed) chosen.add(each);
    else if (this.#isPartial || passed.length === 1) chosen.add(Verdict.nearest(passed, place));
    else chosen.fail(place, `fits ${passed.length} schemas of a "oneOf", and must fit exactly one`);
    return chosen;
  }

  /** Undefined when it depends on a field that the expectation leaves out. */
  #holds(condition: Schema, place: Place): boolean | undefined {
    const { value } = place;
    const { isValid } = this.of(condition, place);
    if (!isValid || !this.#isPartial || !isJsonObject(value)) return isValid;
    this.#asWhole ??= new Evaluation('reply');
    const isShown = [...(condition.properties?.keys() ?? [])].every((name) => Object.hasOwn(value, name));
    return (isShown && this.#asWhole.of(condition, place).isValid) || undefined;
  }

  #applyToObject(schema: Schema, value: JsonObject, place: Place, verdict: Verdict): void {
    const { properties, patternProperties = [], additionalProperties, unevaluatedProperties, propertyNames } = schema;
    const names = Object.keys(value);
    if (properties ?? schema.patternProperties ?? schema.types?.includes('object')) verdict.note(place, 'described');
    for (const dependent of names.flatMap((name) => schema.dependentSchemas?.get(name) ?? [])) {
      verdict.add(this.of(dependent, place));
    }
    for (const name of names) {
      const child = place.at(name);
      const byPattern = [...patternProperties].flatMap(([pattern, each]) =>
        regExpOf(pattern)?.test(name) ? each : [],
      );
      const declared = [properties?.get(name) ?? [], byPattern].flat();
      const rest = additionalProperties ?? (verdict.wasEvaluated(child) ? undefined : unevaluatedProperties);
      for (const each of declared) verdict.add(this.of(each, child)).note(child, 'declared');
      if (declared.length === 0 && rest) {
        const saysNothing = Object.keys(rest).length === 0 && (properties?.size ?? 0) > 0;
        verdict.add(this.of(rest, child)).note(child, saysNothing ? 'tolerated' : 'in-map');
      }
      if (hasFlag(schema, name, 'deprecated')) verdict.note(child, 'deprecated');
      if (this.#isPartial && hasFlag(schema, name, 'writeOnly'))
        verdict.fail(child, 'is write-only, so never returned');
      if (propertyNames && !this.of(propertyNames, new Place(name)).isValid)
        verdict.fail(child, 'is not an allowed name');
    }
    if (this.#isPartial) return;
    const required = [
      ...(schema.required ?? []),
      ...names.flatMap((name) => schema.dependentRequired?.get(name) ?? []),
    ];
    for (const name of required) if (!Object.hasOwn(value, name)) verdict.miss(place, name);
    verdict.excuseMissing(place, (name) =>
      hasFlag(schema, name, this.reading === 'request' ? 'readOnly' : 'writeOnly'),
    );
  }

  #applyToArray(schema: Schema, value: readonly Json[], place: Place, verdict: Verdict): void {
    const { prefixItems, items, unevaluatedItems, contains, minContains = 1, maxContains = Infinity } = schema;
    const children = value.map((_, index) => place.at(index));
    const contained = contains ? children.filter((child) => this.of(contains, child).isValid) : [];
    for (const child of contained) verdict.add(this.of(contains ?? {}, child)).note(child, 'declared');
    children.forEach((child, index) => {
      const item = prefixItems?.[index] ?? items ?? (verdict.wasEvaluated(child) ? undefined : unevaluatedItems);
      if (item) verdict.add(this.of(item, child)).note(child, 'declared');
    });
    if (contains && !place.isSample && (contained.length < minContains || contained.length > maxContains)) {
      verdict.fail(place, `has ${contained.length} items that fit "contains", which is too few or too many`);
    }
  }
}
