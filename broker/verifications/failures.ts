import { isRecord } from '../../contracts/json.js';
import { readPlainJson } from '../../contracts/read-json.js';

const MAX_NAMED = 20;
const MAX_LENGTH = 300;

/** The descriptions of the interactions that a verifier reports as failed, in the Rust and JVM form or in RSpec's. */
export function failuresIn(testResults: unknown, pactText: string): string[] {
  const tests = isRecord(testResults) ? testResults.tests : testResults;
  const pact = readPlainJson(pactText, 'The pact');
  const interactions = isRecord(pact) ? recordsIn([pact.interactions, pact.messages].flat()) : [];
  const descriptions = new Map(interactions.map(({ _id, description }) => [_id, description]));
  const failed = recordsIn(tests)
    .filter(({ success, status }) => success === false || status === 'failed')
    .map((test) => descriptions.get(test.interactionId) ?? test.interactionDescription ?? test.description)
    .filter((description) => typeof description === 'string');
  return [...new Set(failed)].slice(0, MAX_NAMED).map((description) => description.slice(0, MAX_LENGTH));
}

const recordsIn = (list: unknown): Record<string, unknown>[] => (Array.isArray(list) ? list.filter(isRecord) : []);
