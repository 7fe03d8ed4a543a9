import { contentTypeOf } from '../fields.js';
import type { Mismatch, PactMessage, PactRequest, PactResponse, Part } from '../model.js';
import { contentTypeIn } from '../reading/parts.js';
import { withinTimeLimit } from '../regex/time-limit.js';
import type { WireMessage, WireRequest, WireResponse } from '../wire.js';
import { compareBody, type Content } from './body.js';
import { Differences } from './differences.js';
import { compareHeaders } from './headers.js';
import { compareMetadata } from './metadata.js';
import { scopeOf } from './rule-scope.js';
import { comparePath, compareQuery, splitTarget } from './target.js';
import { reportUnknownRules } from './unknown-rules.js';
import { compareValue } from './values.js';

type Comparisons = readonly (readonly [Mismatch['part'], (differences: Differences) => void])[];

/** How a response differs from what the pact expects. Empty when it matches. */
export function matchResponse(expected: PactResponse, actual: WireResponse): Mismatch[] {
  const { status, headers, rules } = expected;
  return match(expected, { bytes: actual.body, contentType: contentTypeOf(actual.headers) }, true, [
    ['status', (into) => compareValue(status, actual.status, rules.status, 'json', undefined, into)],
    ['header', (into) => compareHeaders(headers, actual.headers, rules.headers, into)],
  ]);
}

/** As `matchResponse`, but a request may hold no parameter or field that the pact lacks. */
export function matchRequest(expected: PactRequest, actual: WireRequest): Mismatch[] {
  const { method, headers, rules } = expected;
  const [path, query] = splitTarget(actual.target);
  return match(expected, { bytes: actual.body, contentType: contentTypeOf(actual.headers) }, false, [
    ['method', (into) => compareValue(method, actual.method.toUpperCase(), [], 'text', undefined, into)],
    ['path', (into) => comparePath(expected, path, into)],
    ['query', (into) => compareQuery(expected, query, into)],
    ['header', (into) => compareHeaders(headers, actual.headers, rules.headers, into)],
  ]);
}

export function matchMessage(expected: PactMessage, actual: WireMessage): Mismatch[] {
  return match(expected, { bytes: actual.body, contentType: contentTypeIn(actual.metadata) }, true, [
    ['metadata', (into) => compareMetadata(expected, actual.metadata, into)],
  ]);
}

function match({ body, rules }: Part, content: Content, allowsExtras: boolean, others: Comparisons): Mismatch[] {
  const unknown = reportUnknownRules(rules);
  if (unknown.length > 0) return unknown;
  const comparisons: Comparisons = body
    ? [...others, ['body', (into) => compareBody(body, content, scopeOf(rules.body), undefined, into)]]
    : others;
  const seconds = 2 + Math.floor(content.bytes.length / 1_000_000);
  let current = new Differences('body', allowsExtras);
  const compareAll = (): Mismatch[] => {
    const mismatches: Mismatch[] = [];
    for (const [part, compare] of comparisons) {
      compare((current = new Differences(part, allowsExtras)));
      mismatches.push(...current.found);
    }
    return mismatches;
  };
  return withinTimeLimit(seconds * 1000, compareAll, (pattern) => {
    const message = `Gave up on /${pattern}/, which backtracks too much: the limit is ${seconds} seconds. Simplify it.`;
    const { part } = current;
    return [{ part, path: part === 'body' ? '$' : part, expected: pattern, actual: undefined, message }];
  });
}
