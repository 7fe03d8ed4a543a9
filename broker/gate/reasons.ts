import type { Selector } from '../versions/selectors.js';
import type { Comparison, Pair, UsedChange, Version } from './evidence.js';

export type PairReason =
  | { readonly kind: 'verification-failed'; readonly pair: Pair; readonly interactions: readonly string[] }
  | {
      readonly kind: 'verification-missing' | 'provider-missing' | 'spec-incompatible' | 'spec-unproven';
      readonly pair: Pair;
    };

export type ChangeReason =
  /** `approvable`: no pair of its users has failed, so an approval would let it through. */
  | {
      readonly kind: 'breaking-change-in-use';
      readonly candidate: Version;
      readonly change: UsedChange;
      readonly approvable: boolean;
    }
  | { readonly kind: 'breaking-change'; readonly candidate: Version; readonly change: UsedChange }
  | { readonly kind: 'spec-missing'; readonly comparison: Comparison; readonly changeId: string }
  | { readonly kind: 'analysis-failed'; readonly comparison: Comparison; readonly problem: string };

/** Why the answer is not yes. */
export type Reason = PairReason | ChangeReason | { readonly kind: 'version-missing'; readonly selector: Selector };

/** Worth knowing, whatever the answer. */
export type Remark =
  | { readonly kind: 'spec-drifted' | 'deprecated-in-use' | 'pair-ignored'; readonly pair: Pair }
  | {
      readonly kind: 'change-let-through' | 'dangerous-change-in-use';
      readonly candidate: Version;
      readonly change: UsedChange;
    }
  | { readonly kind: 'not-a-major-version'; readonly candidate: Version; readonly live: Version }
  | { readonly kind: 'contracts-vanished'; readonly version: Version; readonly previous: string }
  | { readonly kind: 'nothing-to-ignore'; readonly selector: Selector }
  | { readonly kind: 'no-target' | 'summary-only' };

/** Whether the reason stands for evidence that is missing, and not for evidence against. */
export function isUnknown({ kind }: Reason): boolean {
  return ['verification-missing', 'provider-missing', 'spec-unproven', 'spec-missing', 'analysis-failed'].includes(
    kind,
  );
}
