import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { diffOpenApi } from '../../contracts/openapi/diff.js';
import { readOpenApi } from '../../contracts/openapi/read.js';
import { hasShared, sharedPath } from '../support/shared.js';

/** oasdiff calls these breaking, though every message that was valid still is. They go by the new document's name. */
const DISAGREEMENTS = [
  // The new member of the allOf repeats what another member says.
  'data/checker/request_property_all_of_added_revision.yaml',
  // The provider sends a webhook, so a body that becomes required is one more promise to the consumer.
  'data/checker/webhook_operation_revision.yaml',
];

const textOf = (path) => readFileSync(sharedPath('public/oasdiff', path), 'utf8');

describe.skipIf(!hasShared)('the pairs of documents from the tests of oasdiff', () => {
  test('get its verdicts, but for two that break nobody', async () => {
    const pairs = textOf('pairs.jsonl')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const disagreements = [];
    for (const { before, after, breaking } of pairs) {
      const changes = await diffOpenApi(readOpenApi(textOf(before), before), readOpenApi(textOf(after), after));
      if (changes.some(({ severity }) => severity === 'breaking') !== breaking) disagreements.push(after);
    }
    expect({ pairs: pairs.length, disagreements }).toEqual({ pairs: 118, disagreements: DISAGREEMENTS });
  });
});
