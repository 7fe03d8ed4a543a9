import type { Fields, Matcher } from '../model.js';
import { butGot, show, type Differences, type Path } from './differences.js';
import { TreeComparison, unmetSize } from './json.js';
import type { RuleScope } from './rule-scope.js';
import { compareValue } from './values.js';

const oneOrAll = (values: readonly string[]): string | string[] => (values.length === 1 ? values.join() : [...values]);

/** Compares a query or a form. The order of the names is free, and that of one name's values is not. */
export function compareParameters(
  expected: Fields,
  actual: Fields,
  scope: RuleScope,
  parent: Path,
  differences: Differences,
): void {
  for (const [step, examples] of expected) {
    const [values, path] = [actual.get(step), { parent, step }];
    if (values) compareValues(examples, values, scope.child(step), path, differences);
    else
      differences.add(path, oneOrAll(examples), undefined, `Expected the parameter ${show(step)}, but it is missing.`);
  }
  if (differences.allowsExtras) return;
  for (const [step, values] of actual) {
    if (expected.has(step)) continue;
    differences.add({ parent, step }, undefined, oneOrAll(values), `Did not expect the parameter ${show(step)}.`);
  }
}

export const isAboutList = ({ kind }: Matcher): boolean => kind === 'arrayContains' || kind === 'eachValue';

/** The values of one parameter or header. Under a rule there may be any number of them. */
export function compareValues(
  expected: readonly string[],
  actual: readonly string[],
  scope: RuleScope,
  path: Path,
  differences: Differences,
): void {
  const matchers = scope.rules.flatMap((rule) => rule.matchers);
  if (matchers.some(isAboutList)) {
    new TreeComparison(differences, 'text').compare([...expected], [...actual], scope, path);
    return;
  }
  const isExact = matchers.every(({ kind }) => kind === 'equality');
  const [examples, values] = [oneOrAll(expected), oneOrAll(actual)];
  const demand =
    isExact && expected.length !== actual.length ? show(examples) : unmetSize(matchers, actual.length, 'value');
  if (demand) {
    differences.add(path, examples, values, butGot(demand, values));
    return;
  }
  actual.forEach((value, index) => {
    compareValue(expected[index] ?? expected[0] ?? '', value, scope.child(index).rules, 'text', path, differences);
  });
}
