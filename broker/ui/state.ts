import type { Pair } from '../gate/evidence.js';
import { outcomeOf } from '../gate/pair-rule.js';

/** `neutral` is for what has nothing to judge. */
export type State = 'failed' | 'unknown' | 'passed' | 'neutral';

const worstFirst: readonly State[] = ['failed', 'unknown', 'passed', 'neutral'];

export const rankOf = (state: State): number => worstFirst.indexOf(state);

export const stateOf = (success: boolean | null): State =>
  success === null ? 'unknown' : success ? 'passed' : 'failed';

export const stateOfPair = (pair: Pair): State => stateOf(outcomeOf(pair).success);

export const worstState = (states: readonly State[]): State =>
  worstFirst.find((state) => states.includes(state)) ?? 'neutral';

export const worstPairsFirst = (pairs: readonly Pair[]): Pair[] =>
  pairs.toSorted((a, b) => rankOf(stateOfPair(a)) - rankOf(stateOfPair(b)));

export const stateNames: Readonly<Record<State, string>> = {
  failed: 'Failed',
  unknown: 'Unknown',
  passed: 'Passed',
  neutral: 'No contract',
};
