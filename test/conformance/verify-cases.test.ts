import { describe, expect, it } from 'vitest';
import { run, trothCommand } from '../support/commands.js';
import { hasShared, sharedPath } from '../support/shared.js';

describe.skipIf(!hasShared)('verify-cases', () => {
  it('passes every case', async () => {
    const tool = [process.execPath, sharedPath('tools/verify-cases.mjs'), sharedPath('cases/verifier.jsonl')];
    const { stdout } = await run([
      ...tool,
      ...trothCommand,
      'verify',
      '--pact',
      '{pact}',
      '--provider-base-url',
      '{url}',
    ]);
    expect(stdout).toMatch(/^[1-9]\d* passed, 0 failed$/m);
  });
});
