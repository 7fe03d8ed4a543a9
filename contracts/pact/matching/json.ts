import { isJsonObject, type Json, type JsonObject } from '../../json.js';
import { plural } from '../../text.js';
import type { Matcher, Variant } from '../model.js';
import { butGot, show, typeOf, type Differences, type Path } from './differences.js';
import { scopeOf, type RuleScope } from './rule-scope.js';
import { compareValue, unmetRules, type Notation } from './values.js';

/** Compares trees of values: JSON, and the lists of strings that a query or a form holds. */
export class TreeComparison {
  constructor(
    private readonly differences: Differences,
    private readonly notation: Notation = 'json',
  ) {}

  compare(expected: Json, actual: Json, scope: RuleScope, path: Path): void {
    if (typeof expected !== 'object' && scope.asksOnlyForType && typeof expected === typeof actual) return;
    if (Array.isArray(expected) && Array.isArray(actual)) {
      this.underRules(scope, (tree, matchers) => tree.compareArrays(expected, actual, matchers, scope, path));
    } else if (isJsonObject(expected) && isJsonObject(actual)) {
      if (scope.asksOnlyForType || scope.rules.length === 0) this.compareFields(expected, actual, false, scope, path);
      else this.underRules(scope, (tree, matchers) => tree.compareObjects(expected, actual, matchers, scope, path));
    } else if (Array.isArray(expected) || isJsonObject(expected)) {
      const demand = unmetRules(scope.rules, ({ kind }) => (kind === 'null' && actual === null ? undefined : kind));
      if (demand !== undefined) this.differences.add(path, expected, actual, butGot(typeOf(expected), actual));
    } else compareValue(expected, actual, scope.rules, this.notation, path, this.differences);
  }

  /** Alternatives that were written for a collection are tried in turn. Inherited ones are tried on its values. */
  private underRules(scope: RuleScope, compare: (tree: TreeComparison, matchers: readonly Matcher[]) => void): void {
    const { rules, isDirect } = scope;
    const [only] = rules;
    if (!only) {
      compare(this, []);
      return;
    }
    if (rules.length === 1 && (only.combine === 'AND' || !isDirect)) {
      compare(this, only.matchers);
      return;
    }
    const required = rules.flatMap(({ combine, matchers }) => (combine === 'OR' && isDirect ? [] : matchers));
    const choices = isDirect ? rules.filter(({ combine }) => combine === 'OR') : [];
    if (choices.length === 0) compare(this, required);
    for (const { matchers } of choices) {
      const options = matchers.filter(({ kind }) => kind !== 'null').map((matcher) => [...required, matcher]);
      if (!options.some((option) => this.passes((tree) => compare(tree, option))))
        compare(this, options[0] ?? matchers);
    }
  }

  private passes(compare: (tree: TreeComparison) => void): boolean {
    return this.differences.passes((trial) => compare(new TreeComparison(trial, this.notation)));
  }

  private compareArrays(
    expected: Json[],
    actual: Json[],
    matchers: readonly Matcher[],
    scope: RuleScope,
    path: Path,
  ): void {
    const isExact = matchers.length === 0 || matchers.some(({ kind }) => kind === 'equality');
    const size = isExact && expected.length !== actual.length ? plural(expected.length, 'item') : undefined;
    const demand = size ?? (scope.isDirect ? unmetSize(matchers, actual.length, 'item') : undefined);
    if (demand) this.differences.add(path, expected, actual, `Expected ${demand}, but got ${actual.length}.`);

    const searches = matchers.filter((matcher) => matcher.kind === 'arrayContains');
    for (const { variants } of searches) this.findVariants(variants, expected, actual, path);
    if (searches.length > 0 && !isExact && !matchers.some(({ kind }) => kind === 'eachValue')) return;

    const items = scopeOfMembers(scope, matchers);
    actual.forEach((item, step) => {
      const example = expected[step < expected.length || isExact ? step : 0];
      const inner = items.child(step);
      if (example !== undefined) this.compare(example, item, inner, { parent: path, step });
      else if (!isExact && inner.isDirect) this.compare(item, item, inner, { parent: path, step });
    });
  }

  private findVariants(variants: readonly Variant[], expected: Json[], actual: Json[], path: Path): void {
    for (const { index, rules } of variants.length > 0
      ? variants
      : expected.map((_, at) => ({ index: at, rules: [] }))) {
      const example = expected[index];
      const scope = scopeOf(rules);
      if (example === undefined) {
        this.differences.add(
          path,
          expected,
          actual,
          `The rule arrayContains names item ${index}, which the example lacks.`,
        );
      } else if (!actual.some((item) => this.passes((tree) => tree.compare(example, item, scope, undefined)))) {
        this.differences.add(path, example, actual, `Expected an item like ${show(example)}, but none matches.`);
      }
    }
  }

  private compareObjects(
    expected: JsonObject,
    actual: JsonObject,
    matchers: readonly Matcher[],
    scope: RuleScope,
    path: Path,
  ): void {
    if (scope.isDirect && matchers.some(({ kind }) => kind === 'notEmpty') && Object.keys(actual).length === 0) {
      this.differences.add(path, expected, actual, butGot('an object that is not empty', actual));
    }
    if (matchers.some(({ kind }) => kind === 'values' || kind === 'eachKey' || kind === 'eachValue')) {
      this.compareMaps(expected, actual, matchers, scope, path);
    } else {
      const isClosed = scope.isDirect && matchers.some(({ kind }) => kind === 'equality');
      this.compareFields(expected, actual, isClosed, scope, path);
    }
  }

  private compareFields(
    expected: JsonObject,
    actual: JsonObject,
    isClosed: boolean,
    scope: RuleScope,
    path: Path,
  ): void {
    for (const step of Object.keys(expected)) {
      const example = expected[step];
      const value = memberOf(actual, step);
      if (example === undefined) continue;
      if (value !== undefined) this.compare(example, value, scope.child(step), { parent: path, step });
      else this.differences.add({ parent: path, step }, example, value, `Expected ${show(step)}, but it is missing.`);
    }
    if (this.differences.allowsExtras && !isClosed) return;
    for (const step of Object.keys(actual).filter((key) => !Object.hasOwn(expected, key))) {
      this.differences.add({ parent: path, step }, undefined, actual[step], `Did not expect ${show(step)}.`);
    }
  }

  /** An object whose keys are data. A value under a key that the example lacks is compared with its first value. */
  private compareMaps(
    expected: JsonObject,
    actual: JsonObject,
    matchers: readonly Matcher[],
    scope: RuleScope,
    path: Path,
  ): void {
    const { length } = Object.keys(actual);
    const size = unmetSize(
      matchers.filter(({ kind }) => kind === 'type'),
      length,
      'key',
    );
    if (size) this.differences.add(path, expected, actual, butGot(size, length));
    const [firstKey = '', firstValue] = Object.entries(expected)[0] ?? [];
    const keyRules = matchers.flatMap((matcher) =>
      matcher.kind === 'eachKey' ? [{ selector: [], combine: 'AND' as const, matchers: matcher.matchers }] : [],
    );
    const hasTemplate = matchers.some(({ kind }) => kind === 'values' || kind === 'eachValue');
    // A rule for the keys alone leaves the values free, but for their types.
    const isFree = !hasTemplate && scope.child('').rules.length === 0;
    const members = isFree ? scope.withRuleForChildren([{ kind: 'type' }]) : scopeOfMembers(scope, matchers);
    for (const [step, value = null] of Object.entries(actual)) {
      const [at, inner] = [{ parent: path, step }, members.child(step)];
      if (keyRules.length > 0) compareValue(firstKey, step, keyRules, 'text', at, this.differences);
      const example = Object.hasOwn(expected, step) ? expected[step] : firstValue;
      if (example !== undefined) this.compare(example, value, inner, at);
      else if (inner.isDirect) this.compare(value, value, inner, at);
    }
  }
}

const memberOf = (object: JsonObject, key: string): Json | undefined =>
  Object.hasOwn(object, key) ? object[key] : undefined;

function scopeOfMembers(scope: RuleScope, matchers: readonly Matcher[]): RuleScope {
  const forEach = matchers.flatMap((matcher) => (matcher.kind === 'eachValue' ? matcher.matchers : []));
  return forEach.length === 0 ? scope : scope.withRuleForChildren(forEach);
}

export function unmetSize(matchers: readonly Matcher[], size: number, noun: string): string | undefined {
  for (const matcher of matchers) {
    if (matcher.kind === 'notEmpty' && size === 0) return `at least 1 ${noun}`;
    if (matcher.kind !== 'type') continue;
    const { min = 0, max = Infinity } = matcher;
    if (size < min) return `at least ${plural(min, noun)}`;
    if (size > max) return `at most ${plural(max, noun)}`;
  }
  return undefined;
}
