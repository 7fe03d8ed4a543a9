import { setTimeout } from 'node:timers/promises';
import { codeOf } from '../../contracts/input-error.js';
import type { Db } from './tables.js';

/** PostgreSQL's codes for losing a race: a duplicate key, a parent that was just deleted, a conflict, a deadlock. */
const lostRace = new Set(['23505', '23503', '40001', '40P01']);

const MAX_ATTEMPTS = 40;

/**
 * Runs `work` in a transaction, and again if another writer got there first. So `work` must do nothing but use the
 * transaction it is given, and must not wait for anything else: on SQLite, every other request waits for it.
 */
export async function transact<Result>(db: Db, work: (transaction: Db) => Promise<Result>): Promise<Result> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await db.transaction().execute(work);
    } catch (error) {
      if (attempt === MAX_ATTEMPTS || !lostRace.has(codeOf(error) ?? '')) throw error;
      await setTimeout(Math.random() * 5 * attempt);
    }
  }
}
