import { firstRelease } from './001-first-release/index.js';
import type { Migration } from './migration.js';

export const migrations: readonly Migration[] = [firstRelease];
