import { createContext, Script } from 'node:vm';
import { isRecord } from '../../json.js';

/** Some tens of milliseconds of backtracking. */
const UNWATCHED_STEPS = 20_000_000;

const NEEDS_WATCHING = new Error('A regular expression that may be slow ran outside withinTimeLimit.');

let stepsLeft = UNWATCHED_STEPS;
let lastPattern = '';
let watcher: { script: Script; context: object } | undefined;

/** Called before each match, with the most steps that it can take. */
export function announceRegex(pattern: string, steps: number): void {
  lastPattern = pattern;
  if (stepsLeft !== Infinity && (stepsLeft -= steps) < 0) throw NEEDS_WATCHING;
}

/**
 * Runs synchronous work that matches users' patterns, and gives up on it after `limitMs`.
 * Only a watchdog thread can stop a match, and starting one costs more than most comparisons. So the work first runs
 * without it, and starts again under it once its patterns could be slow: it must be safe to run twice.
 */
export function withinTimeLimit<T>(limitMs: number, work: () => T, giveUp: (pattern: string) => T): T {
  try {
    stepsLeft = UNWATCHED_STEPS;
    return work();
  } catch (error) {
    if (error !== NEEDS_WATCHING) throw error;
  }
  const results: T[] = [];
  watcher ??= { script: new Script('work()'), context: createContext() };
  stepsLeft = Infinity;
  try {
    const context = Object.assign(watcher.context, { work: () => results.push(work()) });
    watcher.script.runInContext(context, { timeout: limitMs });
  } catch (error) {
    const timedOut = isRecord(error) && error.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
    // V8 throws a RangeError when its stack for backtracking is full.
    if (!timedOut && !(error instanceof RangeError)) throw error;
  } finally {
    stepsLeft = UNWATCHED_STEPS;
    Object.assign(watcher.context, { work: undefined });
  }
  return results[0] ?? giveUp(lastPattern);
}
