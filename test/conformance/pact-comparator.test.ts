import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { checkContract } from '../../contracts/analysis/index.js';
import { hasShared, sharedPath } from '../support/shared.js';

const read = (...parts) => readFileSync(sharedPath('public/openapi-pact-comparator', ...parts), 'utf8');

describe.skipIf(!hasShared)("the fixtures of PactFlow's comparator", () => {
  test('agree, but for one that reads a field of another type than is declared', async () => {
    const disagreements = {};
    let count = 0;
    for (const { name, folder, compatible } of read('checks.jsonl')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))) {
      const { interactions } = await checkContract(read(folder, 'pact.json'), read(folder, 'oas.yaml'));
      count += interactions.length;
      interactions.forEach((check, at) => {
        if (check.compatible !== compatible[at]) disagreements[`${name} ${at}`] = check.outcome;
      });
    }

    expect(count).toBeGreaterThanOrEqual(175);
    expect(disagreements).toEqual({
      // The pact reads a string where one branch declares an object, and the other declares no field at all.
      'response-body 5': 'incompatible',
    });
  });
});
