import { headerValues } from '../fields.js';
import { parseMediaType, splitOutsideQuotes } from '../media-type.js';
import type { Fields, MatchingRule } from '../model.js';
import { butGot, show, type Differences, type Path } from './differences.js';
import { compareValues, isAboutList } from './parameters.js';
import { RuleScope } from './rule-scope.js';

/** A comma in these is part of the one value. */
const SINGLE =
  /^(date|expires|last-modified|if-(un)?modified-since|if-range|retry-after|sunset|(content-)?location|referer|user-agent|server|cookie|(proxy-)?authorization|content-(disposition|length))$/;

/** Lists by definition, even where the example has one item. */
const LISTS =
  /^(accept(-.+)?|allow|vary|via|link|cache-control|content-(encoding|language)|if-(none-)?match|access-control-.+-(headers|methods))$/;

/** Headers that the pact does not name are always allowed: proxies and libraries add their own. */
export function compareHeaders(
  expected: Fields,
  actual: Fields,
  rules: readonly MatchingRule[],
  differences: Differences,
): void {
  const scope = rules.length === 0 ? NO_RULES : new RuleScope(rules.map(inLowerCase));
  for (const [step, examples] of expected) {
    const [name, path] = [step.toLowerCase(), { parent: undefined, step }];
    // How a request is framed is its sender's choice, and a body that a rule relaxes has a length of its own.
    if (!differences.allowsExtras && (name === 'content-length' || name === 'transfer-encoding')) continue;
    const lines = headerValues(actual, name);
    if (!lines)
      differences.add(path, examples.join(', '), undefined, `Expected the header ${step}, but it is missing.`);
    else if (name === 'set-cookie') compareCookies(examples, lines, scope.child(name), path, differences);
    else compareHeader(name, examples, lines, scope.child(name), path, differences);
  }
}

const NO_RULES = new RuleScope([]);

function inLowerCase(rule: MatchingRule): MatchingRule {
  return { ...rule, selector: rule.selector.map((step) => (typeof step === 'string' ? step.toLowerCase() : step)) };
}

/** RFC 9110, section 5.3: several lines mean the same as one line with commas. */
function compareHeader(
  name: string,
  examples: readonly string[],
  lines: readonly string[],
  scope: RuleScope,
  path: Path,
  differences: Differences,
): void {
  const [expected, actual] = [examples.join(', ').trim(), lines.join(', ').trim()];
  if (expected === actual && scope === NO_RULES) return;
  const itemsOf = (value: string): string[] => (SINGLE.test(name) ? [value] : splitOutsideQuotes(value, ','));
  const [wanted, items] = [itemsOf(expected), itemsOf(actual)];
  const hasRules = [scope, ...wanted.map((_, index) => scope.child(index))].some(({ rules }) => rules.length > 0);
  if (!hasRules) {
    const isSame = name === 'content-type' || name === 'accept' ? satisfiesMediaType : Object.is;
    if (wanted.length === items.length && wanted.every((item, at) => isSame(item, items[at] ?? ''))) return;
    differences.add(path, expected, actual, butGot(show(expected), actual));
    return;
  }
  const byItem = (into: Differences): void => compareValues(wanted, items, scope, path, into);
  const matchers = scope.rules.flatMap((rule) => rule.matchers);
  const countsItems = matchers.some((each) => isAboutList(each) || (each.kind === 'type' && (each.min ?? each.max)));
  if (matchers.length === 0 || countsItems) {
    byItem(differences);
    return;
  }
  // Some libraries write a rule for the whole value, and others for each item.
  const isList = wanted.length > 1 || lines.length > 1 || LISTS.test(name);
  if (!isList || !differences.passes(byItem)) compareValues([expected], [actual], scope, path, differences);
}

/** Set-Cookie lines cannot be joined, and their order means nothing. Each expected cookie needs a line of its own. */
function compareCookies(
  examples: readonly string[],
  lines: readonly string[],
  scope: RuleScope,
  path: Path,
  differences: Differences,
): void {
  const fits = (example: string, line: string, inner: RuleScope): boolean =>
    differences.passes((trial) => compareHeader('set-cookie', [example], [line], inner, path, trial));
  const cookies = examples.join(', ').split(/,\s*(?=[^\s;,=]+=)/);
  // A rule may have been written for all the cookies as one text. One cookie cannot borrow from the line after it.
  const isWhole = cookies.length > 1 && lines.length >= examples.length;
  if (isWhole && fits(examples.join(', '), lines.join(', '), scope)) return;
  const unused = [...lines];
  cookies.forEach((cookie, index) => {
    const found = unused.findIndex((line) => fits(cookie, line, scope.child(index)));
    if (found !== -1) unused.splice(found, 1);
    else differences.add(path, cookie, [...lines], butGot(`a cookie like ${show(cookie)}`, [...lines]));
  });
}

/** RFC 9110, section 8.3.1. The actual type may have more parameters, and a multipart boundary is the sender's choice. */
export function satisfiesMediaType(expected: string, actual: string): boolean {
  if (!expected.includes('/')) return expected === actual;
  const [wanted, given] = [parseMediaType(expected), parseMediaType(actual)];
  return (
    wanted.essence === given.essence &&
    [...wanted.parameters].every(([name, value]) => {
      const other = given.parameters.get(name);
      if (name === 'boundary') return other !== undefined;
      return name === 'charset' ? value.toLowerCase() === other?.toLowerCase() : value === other;
    })
  );
}
