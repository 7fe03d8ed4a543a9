import { groupBy } from '../../../contracts/group-by.js';
import { plural } from '../../../contracts/text.js';
import type { Pair } from '../../gate/evidence.js';
import type { Situation } from '../../gate/explain.js';
import type { Reason } from '../../gate/reasons.js';
import type { Call } from '../../http/route.js';
import { ask } from '../../matrix/ask.js';
import { loadVersions } from '../../versions/details.js';
import { stateOfPair, worstState, type State } from '../state.js';
import { pairsIn, type Place } from './standings.js';

export interface Health {
  readonly state: State;
  readonly text: string;
  /** The pairs that do not hold. */
  readonly troubled: readonly Pair[];
  /** Why the gate would refuse a live version although every pair holds. */
  readonly objections?: { readonly reasons: readonly Reason[]; readonly situation: Situation };
}

/** Whether what is live in an environment works together. It passes only if the gate would let all of it in. */
export async function healthOf(call: Call, place: Place): Promise<Health> {
  const pairs = await pairsIn(call, place);
  const states = pairs.map(stateOfPair);
  const state = worstState(states);
  const share = `${states.filter((each) => each === state).length} of ${plural(pairs.length, 'pair')}`;
  const text = state === 'neutral' ? 'No contracts are live' : `${share} ${state}`;
  const troubled = pairs.filter((pair) => stateOfPair(pair) !== 'passed');
  const objections = state === 'passed' ? await objectionsTo(call, place) : undefined;
  return objections
    ? { state: 'unknown', text: 'Live versions differ in their specs', troubled, objections }
    : { state, text, troubled };
}

/** The gate also compares a version's spec with those of the same provider's other live versions. */
async function objectionsTo(call: Call, { name: environment, versions }: Place): Promise<Health['objections']> {
  const sideBySide = [...groupBy(versions, ({ pacticipantId }) => pacticipantId).values()].filter(
    (own) => own.length > 1,
  );
  const loaded = await loadVersions(
    call.db,
    sideBySide.flat().map(({ id }) => id),
  );
  const providers = new Set([...loaded.values()].flatMap(({ pacticipant, specs }) => (specs[0] ? pacticipant : [])));
  if (providers.size === 0) return undefined;
  const selectors = [...providers].map((pacticipant) => ({ pacticipant, environment }));
  const { verdict, situation } = await ask(call, { selectors, target: { environment }, ignore: [] });
  return verdict.deployable ? undefined : { reasons: verdict.reasons, situation };
}
