import { expect, test } from 'vitest';
import { loadContracts, loadOperations } from '../../client/contract-files.js';
import { contractsInFiles } from '../../stub/sources/files.js';
import { folderWith } from '../support/folders.js';
import { pactOf } from '../verifier/provider.js';

test.each([loadContracts, loadOperations, contractsInFiles].map((load) => [load.name, load] as const))(
  '%s passes over stray JSON in a folder, but not a file that was cut short',
  async (_, load) => {
    const graphql = load === contractsInFiles ? 'type Query { a: Int }' : 'query A { a }';
    const beside = (text) => load([folderWith({ 'a.json': pactOf([]), 'a.graphql': graphql, 'b.json': text })]);
    await expect(beside('{ // settings\n}')).resolves.toBeTruthy();
    await expect(beside('')).rejects.toThrow('b.json is empty');
    await expect(beside('{ "cons')).rejects.toThrow('b.json is not valid JSON');
  },
);
