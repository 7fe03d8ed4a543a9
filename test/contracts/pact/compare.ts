import { fieldsFrom } from '../../../contracts/pact/fields.js';
import { matchResponse } from '../../../contracts/pact/matching/match.js';
import { pactFrom } from '../../../contracts/pact/read.js';

export function interactionOf(written, version = '3.0.0') {
  const interactions = [{ request: {}, response: {}, ...written }];
  return pactFrom({ interactions, metadata: { pactSpecification: { version } } }, 'the test').interactions[0];
}

/** `{ '$.id': 'integer' }` or `{ '$.id': { match: 'type', min: 1 } }`, as a pact writes it. */
export function rulesOf(rules = {}) {
  const ruleOf = (rule) =>
    rule.matchers
      ? rule
      : { matchers: [rule].flat().map((each) => (typeof each === 'string' ? { match: each } : each)) };
  return Object.fromEntries(Object.entries(rules).map(([path, rule]) => [path, ruleOf(rule)]));
}

export function compare(response, { status = 200, headers = [], body = '' }) {
  return matchResponse(interactionOf({ response }).response, {
    status,
    headers: fieldsFrom(headers),
    body: Buffer.from(body),
  });
}

/** Each mismatch as `path: message`. */
export function compareBodies(example, body, rules = {}, type = 'application/json', actualType = type) {
  const response = { headers: { 'Content-Type': type }, body: example, matchingRules: { body: rulesOf(rules) } };
  return compare(response, { headers: [['content-type', actualType]], body }).map(
    ({ path, message }) => `${path}: ${message}`,
  );
}

export const regex = (pattern: string) => ({ match: 'regex', regex: pattern });
