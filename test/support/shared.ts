import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

/** The public test files and acceptance tools lie beside the clone. Suites that need them use `describe.skipIf(!hasShared)`. */
export const sharedPath = (...parts) => resolve(import.meta.dirname, '../../../shared', ...parts);

export const hasShared = existsSync(sharedPath('README.md'));
