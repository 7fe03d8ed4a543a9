#!/usr/bin/env node
import { createRequire } from 'node:module';

const words = process.argv.slice(2);

// For these two, loading modules one by one would take longer than most runs' own work, so each is built into one file.
if (words[0] === 'can-i-deploy') createRequire(import.meta.url)('./quick-gate.cjs');
else if (words[0] === 'verify' && !words.some((word) => word.startsWith('--spec'))) {
  createRequire(import.meta.url)('./quick-verify.cjs');
} else {
  // Node ends with 0 when nothing is left to wait for, even if the command never came to an answer.
  const failUnfinished = (): void => void (process.exitCode = 2);
  process.once('beforeExit', failUnfinished);
  void import('./program.js')
    .then(({ runTroth }) => runTroth(words))
    .then(() => process.off('beforeExit', failUnfinished));
}
