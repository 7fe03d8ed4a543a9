import type { ByPlace, Matcher, MatchingRule, Mismatch, Place } from '../model.js';
import { Differences, type Path } from './differences.js';

const PLACES: readonly Place[] = ['path', 'query', 'status', 'headers', 'metadata', 'body'];

/** A rule that cannot be read fails the comparison, even if no value reaches it or an alternative holds. */
export function reportUnknownRules(rules: ByPlace<MatchingRule>): Mismatch[] {
  const mismatches: Mismatch[] = [];
  for (const place of PLACES) {
    for (const { selector, matchers } of rules[place]) {
      const problem = firstProblem(matchers);
      if (problem === undefined) continue;
      const differences = new Differences(place === 'headers' ? 'header' : place, false);
      const path = selector.reduce<Path>((parent, step) => ({ parent, step: step ?? '*' }), undefined);
      differences.add(path, undefined, undefined, problem);
      mismatches.push(...differences.found);
    }
  }
  return mismatches;
}

function firstProblem(matchers: readonly Matcher[]): string | undefined {
  for (const matcher of matchers) {
    if (matcher.kind === 'unknown') return matcher.problem;
    let problem: string | undefined;
    if ('matchers' in matcher) problem = firstProblem(matcher.matchers);
    if ('variants' in matcher) {
      problem = firstProblem(matcher.variants.flatMap(({ rules }) => rules.flatMap((rule) => rule.matchers)));
    }
    if (problem !== undefined) return problem;
  }
  return undefined;
}
