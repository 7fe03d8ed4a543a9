#!/usr/bin/env node
import { createRequire } from 'node:module';

const words = process.argv.slice(2);

// Loading its modules one by one would take longer than the gate's own work, so it is built into one file.
if (words[0] === 'can-i-deploy') createRequire(import.meta.url)('./quick-gate.cjs');
else await (await import('./program.js')).runTroth(words);
