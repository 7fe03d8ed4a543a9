import type { Json } from '../../json.js';
import { unmetDateFormat } from '../dates/check.js';
import type { Matcher, MatchingRule } from '../model.js';
import { compileRegex } from '../regex/compile.js';
import { unmetContentType } from './content-types.js';
import { butGot, show, typeOf, type Differences, type Path } from './differences.js';
import { isInteger, isNumber, numberInText, sameNumber, spellingOf } from './numbers.js';
import { unmetStatus } from './statuses.js';

/** In `text`, such as a header or XML, a string may spell a number. In `json` it is only a string. */
export type Notation = 'json' | 'text';

const EQUALITY: readonly MatchingRule[] = [{ selector: [], combine: 'AND', matchers: [{ kind: 'equality' }] }];

/** semver.org, with no leading "v". */
const NUMERIC = '(?:0|[1-9]\\d*)';
const LABEL = `(?:${NUMERIC}|\\d*[A-Za-z-][\\dA-Za-z-]*)`;
const SEMVER = new RegExp(
  `^${NUMERIC}(\\.${NUMERIC}){2}(-${LABEL}(\\.${LABEL})*)?(\\+[\\dA-Za-z-]+(\\.[\\dA-Za-z-]+)*)?$`,
);

/** Compares a value that has no members. Without rules it must equal the example. */
export function compareValue(
  expected: Json,
  actual: Json,
  rules: readonly MatchingRule[],
  notation: Notation,
  path: Path,
  differences: Differences,
): void {
  const demand = unmetRules(rules, (matcher) => unmetDemand(matcher, expected, actual, notation));
  if (demand !== undefined) differences.add(path, expected, actual, butGot(demand, actual));
}

/** What the rules demand and do not get, in words that follow "Expected". Undefined when they hold. */
export function unmetRules(
  rules: readonly MatchingRule[],
  unmet: (matcher: Matcher) => string | undefined,
): string | undefined {
  let demands: string | undefined;
  for (const { matchers, combine } of rules.length === 0 ? EQUALITY : rules) {
    let ofRule: string | undefined;
    for (const matcher of matchers) {
      const demand = unmet(matcher);
      if (demand !== undefined) ofRule = ofRule ? `${ofRule} ${combine.toLowerCase()} ${demand}` : demand;
      else if (combine === 'OR') {
        ofRule = undefined;
        break;
      }
    }
    if (ofRule !== undefined) demands = demands ? `${demands} and ${ofRule}` : ofRule;
  }
  return demands;
}

export function unmetDemand(matcher: Matcher, expected: Json, actual: Json, notation: Notation): string | undefined {
  const number = notation === 'text' && typeof actual === 'string' ? numberInText(actual) : actual;
  switch (matcher.kind) {
    case 'type':
      return typeOf(expected) === typeOf(actual) ? undefined : typeOf(expected);
    case 'number':
      return isNumber(number) ? undefined : 'a number';
    case 'integer':
      return isNumber(number) && isInteger(number) ? undefined : 'an integer';
    case 'decimal':
      return isNumber(number) && !isInteger(number) ? undefined : 'a decimal number';
    case 'boolean':
      // The specification counts the strings "true" and "false" as booleans.
      return typeof actual === 'boolean' || actual === 'true' || actual === 'false' ? undefined : 'a boolean';
    case 'null':
      return actual === null ? undefined : 'null';
    case 'notEmpty':
      if (actual === null || actual === '') return 'a value that is not empty';
      return typeOf(expected) === typeOf(actual) ? undefined : typeOf(expected);
    case 'regex':
      return unmetRegex(matcher.regex, scalarText(actual));
    case 'include':
      return scalarText(actual)?.includes(matcher.value) ? undefined : `a value that includes ${show(matcher.value)}`;
    case 'semver':
      return typeof actual === 'string' && actual.length <= 256 && SEMVER.test(actual)
        ? undefined
        : 'a semantic version';
    case 'date':
    case 'time':
    case 'timestamp':
      return unmetDateFormat(matcher.kind, matcher.format, scalarText(actual));
    case 'statusCode':
      return unmetStatus(matcher.status, Number(scalarText(actual)));
    case 'contentType':
      return unmetContentType(matcher.value, Buffer.from(typeof actual === 'string' ? actual : ''));
    case 'unknown':
      return 'a value that satisfies an unknown rule';
    default:
      // A rule about a collection relaxes nothing in a single value.
      return isEqual(expected, actual) ? undefined : show(expected);
  }
}

function isEqual(expected: Json, actual: Json): boolean {
  return expected === actual || (isNumber(expected) && isNumber(actual) && sameNumber(expected, actual));
}

/** Undefined for null, arrays and objects, which no rule about text accepts. */
function scalarText(value: Json): string | undefined {
  if (isNumber(value)) return spellingOf(value);
  return typeof value === 'object' ? undefined : String(value);
}

function unmetRegex(pattern: string, text: string | undefined): string | undefined {
  const regex = compileRegex(pattern);
  if (typeof regex === 'string') return `a value that matches /${pattern}/, which cannot be read (${regex})`;
  return text !== undefined && regex.exec(text) ? undefined : `a value that matches /${pattern}/`;
}
