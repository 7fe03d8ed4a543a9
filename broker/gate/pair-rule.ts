import type { Pair } from './evidence.js';
import type { PairReason, Remark } from './reasons.js';

export interface PairOutcome {
  /** Null when it is not known. */
  readonly success: boolean | null;
  readonly evidence: 'replay' | 'spec' | null;
}

/** A replay decides. Without one the static check does, but a document that is not proven can only say no. */
export function outcomeOf({ replay, check }: Pair): PairOutcome {
  if (replay !== null) return { success: replay.success, evidence: 'replay' };
  if (check?.outcome === 'passed' || check?.outcome === 'failed')
    return { success: check.outcome === 'passed', evidence: 'spec' };
  return { success: null, evidence: null };
}

/** Undefined when the pair holds. */
export function reasonAgainst(pair: Pair): PairReason | undefined {
  const { success, evidence } = outcomeOf(pair);
  if (success === true) return undefined;
  if (evidence === 'replay') return { kind: 'verification-failed', pair, interactions: pair.replay?.failures ?? [] };
  if (evidence === 'spec') return { kind: 'spec-incompatible', pair };
  if (pair.provider === null) return { kind: 'provider-missing', pair };
  return { kind: pair.check?.outcome === 'unproven' ? 'spec-unproven' : 'verification-missing', pair };
}

export function remarksOn(pair: Pair): Remark[] {
  const { replay, check } = pair;
  if (check === null) return [];
  const disagrees =
    replay !== null && check.outcome !== 'incomplete' && replay.success === (check.outcome === 'failed');
  const remarks: Remark[] = disagrees ? [{ kind: 'spec-drifted', pair }] : [];
  return check.deprecated.length > 0 ? [...remarks, { kind: 'deprecated-in-use', pair }] : remarks;
}
