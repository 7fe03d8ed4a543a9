import { isRecord } from '../../contracts/json.js';
import { readPlainJson } from '../../contracts/read-json.js';

export interface ReportedTest {
  readonly description: string;
  /** Null when the verifier did not say. */
  readonly success: boolean | null;
  readonly mismatches: readonly ReportedMismatch[];
  readonly errors: readonly string[];
}

export interface ReportedMismatch {
  readonly place: string;
  readonly message: string;
  /** Only Troth's verifier sends the two values. Undefined is a value that was absent. */
  readonly values: { readonly expected: unknown; readonly actual: unknown } | undefined;
}

const recordsIn = (list: unknown): Record<string, unknown>[] => [list].flat().filter(isRecord);

const textOf = (...choices: unknown[]): string | undefined => choices.find((each) => typeof each === 'string');

/** What can be made of a result's `testResults`, which may be any JSON: the form of Troth, Rust and the JVM, or RSpec's. */
export function reportedTests(testResults: unknown, pactText: string): ReportedTest[] {
  const pact = readPlainJson(pactText, 'The pact');
  const interactions = isRecord(pact) ? recordsIn([pact.interactions, pact.messages].flat()) : [];
  const descriptions = new Map(interactions.map(({ _id, description }) => [_id, description]));
  return recordsIn(isRecord(testResults) ? testResults.tests : testResults).map((test) => ({
    description:
      textOf(
        descriptions.get(test.interactionId),
        test.interactionDescription,
        test.testFullDescription,
        test.description,
      ) ?? 'An interaction that was not named',
    success:
      test.success === false || test.status === 'failed'
        ? false
        : test.success === true || test.status === 'passed'
          ? true
          : null,
    mismatches: recordsIn(test.mismatches).map(mismatchOf),
    errors: recordsIn([test.exceptions, test.exception].flat()).flatMap(({ message }) => textOf(message) ?? []),
  }));
}

function mismatchOf({
  path,
  attribute,
  identifier,
  description,
  message,
  expected,
  actual,
}: Record<string, unknown>): ReportedMismatch {
  return {
    place: textOf(path) ?? [textOf(attribute), textOf(identifier)].filter(Boolean).join(' '),
    message: textOf(description, message) ?? '',
    values: expected === undefined && actual === undefined ? undefined : { expected, actual },
  };
}
