import { groupBy } from '../../contracts/group-by.js';
import type { Selector } from '../versions/selectors.js';
import { judgeChanges, type JudgedChange } from './change-rule.js';
import type { Evidence, Pair, Version } from './evidence.js';
import { outcomeOf, reasonAgainst, remarksOn, type PairOutcome } from './pair-rule.js';
import { isUnknown, type Reason, type Remark } from './reasons.js';

export interface JudgedPair extends PairOutcome {
  readonly pair: Pair;
  readonly ignored: boolean;
}

export interface Counts {
  readonly success: number;
  readonly failed: number;
  readonly unknown: number;
  readonly ignored: number;
}

export interface Verdict {
  /** Null is "unknown", which is not deployable. */
  readonly deployable: boolean | null;
  readonly counts: Counts;
  readonly pairs: readonly JudgedPair[];
  readonly breakingChanges: readonly JudgedChange[];
  /** Empty exactly when the answer is yes. */
  readonly reasons: readonly Reason[];
  readonly remarks: readonly Remark[];
}

/** `version` is null for a provider that has none there. */
export type IsIgnored = (pacticipant: string, version: Version | null) => boolean;

/** The gate. `missing` are the selectors that picked no version. */
export function judge(
  evidence: Evidence,
  missing: readonly Selector[] = [],
  isIgnored: IsIgnored = () => false,
): Verdict {
  const ignores = (version: Version): boolean => isIgnored(version.pacticipant, version);
  const pairs = evidence.pairs.map((pair) => judgePair(pair, isIgnored));
  const counted = pairs.filter(({ ignored }) => !ignored);
  const changes = [...groupBy(evidence.comparisons, ({ candidate }) => candidate.id).values()]
    .filter(([{ candidate }]) => !ignores(candidate))
    .map((comparisons) => judgeChanges(comparisons, evidence, ignores));
  const changeReasons = changes.flatMap(({ reasons }) => reasons);
  const pairReasons = counted
    .flatMap(({ pair }) => reasonAgainst(pair) ?? [])
    .filter((reason) => !isExplained(reason, changeReasons));

  const countOf = (success: boolean | null): number => counted.filter((each) => each.success === success).length;
  const counts = {
    success: countOf(true),
    failed: countOf(false),
    unknown: countOf(null) + changeReasons.filter(isUnknown).length,
    ignored: pairs.length - counted.length,
  };
  const isRefused = missing.length > 0 || !changeReasons.every(isUnknown);
  const reasons = [...changeReasons, ...pairReasons].sort((a, b) => Number(isUnknown(a)) - Number(isUnknown(b)));
  return {
    deployable: isRefused ? false : deployableBy(counts),
    counts,
    pairs,
    breakingChanges: changes.flatMap(({ breakingChanges }) => breakingChanges),
    reasons: missing.length > 0 ? missing.map((selector) => ({ kind: 'version-missing', selector })) : reasons,
    remarks: [
      ...pairs
        .filter(({ ignored, success }) => ignored && !success)
        .map(({ pair }) => ({ kind: 'pair-ignored' as const, pair })),
      ...counted.flatMap(({ pair }) => remarksOn(pair)),
      ...changes.flatMap(({ remarks }) => remarks),
    ],
  };
}

export function judgePair(pair: Pair, isIgnored: IsIgnored): JudgedPair {
  const ignored = isIgnored(pair.consumer.pacticipant, pair.consumer) || isIgnored(pair.providerName, pair.provider);
  return { pair, ignored, ...outcomeOf(pair) };
}

/** As in the Pact Broker, a pair that is unknown outweighs one that failed: clients wait on it. */
export function deployableBy({ failed, unknown }: Counts): boolean | null {
  return unknown > 0 ? null : failed === 0;
}

/** A failed static check need not be told twice, when blocking changes name all that fails in it. */
function isExplained(reason: Reason, others: readonly Reason[]): boolean {
  if (reason.kind !== 'spec-incompatible') return false;
  const { consumer, provider, check } = reason.pair;
  const named = others
    .flatMap((other) =>
      other.kind === 'breaking-change-in-use' && other.candidate.id === provider?.id ? other.change.usedBy : [],
    )
    .flatMap((use) => (use.consumer.id === consumer.id ? use.interactions : []));
  return (
    named.length > 0 &&
    (check?.findings ?? []).every(({ interaction }) => interaction !== null && named.includes(interaction))
  );
}
