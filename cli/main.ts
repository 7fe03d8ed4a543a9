#!/usr/bin/env node
import { createRequire } from 'node:module';
import { loadQuick } from './quick-script.js';

const words = process.argv.slice(2);
const [name = '', ...rest] = words;

// For these, loading modules one by one would take longer than most runs' own work, so each is built into one file.
const isQuick =
  name === 'can-i-deploy' || name === 'diff' || (name === 'verify' && !rest.some((word) => word.startsWith('--spec')));

// Node ends with 0 when nothing is left to wait for, even if the command never came to an answer.
const failUnfinished = (): void => void (process.exitCode = 2);
process.once('beforeExit', failUnfinished);

const finished = isQuick
  ? loadQuick(createRequire(import.meta.url).resolve(`./quick/${name}.cjs`)).run(rest)
  : import('./program.js').then(({ runTroth }) => runTroth(words));
void finished.then(() => process.off('beforeExit', failUnfinished));
