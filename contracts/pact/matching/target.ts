import { parseQuery, percentDecode } from '../fields.js';
import type { PactRequest } from '../model.js';
import { butGot, show, type Differences } from './differences.js';
import { compareParameters } from './parameters.js';
import { scopeOf } from './rule-scope.js';
import { compareValue } from './values.js';

export function splitTarget(target: string): [path: string, query: string] {
  const mark = target.indexOf('?');
  return mark === -1 ? [target, ''] : [target.slice(0, mark), target.slice(mark + 1)];
}

/** `%20` is a space however it is written, but `%2F` is not a slash. */
const decodePath = (path: string): string =>
  path.includes('%')
    ? path
        .split(/%2f/i)
        .map((piece) => percentDecode(piece))
        .join('%2F')
    : path;

export function comparePath({ path, rules }: PactRequest, actual: string, differences: Differences): void {
  const compare = (text: string, into: Differences): void =>
    compareValue(decodePath(splitTarget(path)[0]), text, rules.path, 'text', undefined, into);
  // A pattern may have been written for the escaped path or for the plain one.
  const holdsEscaped = rules.path.length > 0 && differences.passes((trial) => compare(actual, trial));
  if (!holdsEscaped) compare(decodePath(actual), differences);
}

export function compareQuery(expected: PactRequest, actual: string, differences: Differences): void {
  const { query, queryText, queryIsOrdered, rules } = expected;
  // Some pacts have their query in their path.
  const inPath = splitTarget(expected.path)[1];
  const wanted = inPath ? parseQuery(`${inPath}&${queryText}`) : query;
  compareParameters(wanted, parseQuery(actual), scopeOf(rules.query), undefined, differences);
  const namesIn = (text: string): string => percentDecode(text.replace(/=[^&]*/g, '').replaceAll('+', ' '));
  if (queryIsOrdered && differences.found.length === 0 && namesIn(queryText) !== namesIn(actual)) {
    differences.add(undefined, queryText, actual, butGot(show(queryText), actual));
  }
}
