import { expect, test } from 'vitest';
import { wholeProgram } from '../../cli/program.js';
import { commandReference } from '../../scripts/command-reference.js';

test('docs/commands.md is current ("npm run docs" rewrites it)', async () => {
  await expect(commandReference(await wholeProgram())).toMatchFileSnapshot('../../docs/commands.md');
});
