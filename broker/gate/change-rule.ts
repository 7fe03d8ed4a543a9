import parseVersion from 'semver/functions/parse.js';
import { isToWebhook } from '../../contracts/findings.js';
import { groupBy, uniqueBy } from '../../contracts/group-by.js';
import type { Comparison, Evidence, Use, UsedChange, Version } from './evidence.js';
import { outcomeOf } from './pair-rule.js';
import type { ChangeReason, Remark } from './reasons.js';

export interface JudgedChange {
  readonly candidate: Version;
  readonly change: UsedChange;
  readonly blocking: boolean;
}

export interface ChangeVerdict {
  readonly breakingChanges: readonly JudgedChange[];
  readonly reasons: readonly ChangeReason[];
  readonly remarks: readonly Remark[];
}

/** Judges one candidate against every version that it was compared with. */
export function judgeChanges(
  comparisons: readonly [Comparison, ...Comparison[]],
  { pairs }: Evidence,
  isIgnored: (consumer: Version) => boolean,
): ChangeVerdict {
  const [{ candidate }] = comparisons;
  const own = pairs.filter(({ provider }) => provider?.id === candidate.id);
  const broken = new Set(own.filter((pair) => outcomeOf(pair).success === false).map(({ consumer }) => consumer.id));
  const changes = distinctChanges(comparisons, isIgnored);

  // With no consumer there, nothing is known of who calls it.
  const blocks = (change: UsedChange): boolean =>
    change.approval === null &&
    (candidate.policy === 'all' ||
      (candidate.policy === 'used' && (change.usedBy.length > 0 || own.length === 0 || isToWebhook(change))));
  const breakingChanges = changes
    .filter(({ severity }) => severity === 'breaking')
    .map((change) => ({ candidate, change, blocking: blocks(change) }));

  const reasons = breakingChanges
    .filter(({ blocking }) => blocking)
    .map(({ change }): ChangeReason =>
      change.usedBy.length === 0
        ? { kind: 'breaking-change', candidate, change }
        : {
            kind: 'breaking-change-in-use',
            candidate,
            change,
            approvable: !change.usedBy.some(({ consumer }) => broken.has(consumer.id)),
          },
    );
  const remarks: Remark[] = [
    ...breakingChanges
      .filter(({ blocking }) => !blocking)
      .map(({ change }) => ({ kind: 'change-let-through' as const, candidate, change })),
    ...changes
      .filter(
        ({ severity, usedBy }) => severity === 'dangerous' && usedBy.some(({ consumer }) => !broken.has(consumer.id)),
      )
      .map((change) => ({ kind: 'dangerous-change-in-use' as const, candidate, change })),
    ...uniqueBy(comparisons.filter(breaksWithoutSayingSo), ({ live }) => live.id).map(({ live }) => ({
      kind: 'not-a-major-version' as const,
      candidate,
      live,
    })),
  ];
  return { breakingChanges, reasons: [...reasons, ...comparisons.flatMap((each) => gapsIn(each, isIgnored))], remarks };
}

/** The same change may be found against several live versions. */
function distinctChanges(comparisons: readonly Comparison[], isIgnored: (consumer: Version) => boolean): UsedChange[] {
  const found = comparisons.flatMap(({ result }) => (result.kind === 'compared' ? result.changes : []));
  return [...groupBy(found, ({ id }) => id).values()].map((same) => {
    const uses = same.flatMap(({ usedBy }) => usedBy).filter(({ consumer }) => !isIgnored(consumer));
    const usedBy = [...groupBy(uses, ({ consumer }) => consumer.id).values()].map((own): Use => ({
      consumer: own[0].consumer,
      interactions: [...new Set(own.flatMap(({ interactions }) => interactions))],
    }));
    return { ...same[0], usedBy };
  });
}

function gapsIn(comparison: Comparison, isIgnored: (consumer: Version) => boolean): ChangeReason[] {
  const { result, candidate } = comparison;
  if (result.kind === 'failed') return [{ kind: 'analysis-failed', comparison, problem: result.problem }];
  if (result.kind === 'no-spec')
    return result.approval ? [] : [{ kind: 'spec-missing', comparison, changeId: result.changeId }];
  const mayBlock =
    candidate.policy === 'used' &&
    result.changes.some(({ severity, approval }) => severity === 'breaking' && !approval);
  const unread = mayBlock ? result.unread.filter(({ consumer }) => !isIgnored(consumer)) : [];
  return unread.map(({ consumer, problem }) => ({
    kind: 'analysis-failed',
    comparison,
    problem: `What ${consumer.pacticipant} ${consumer.number} uses of it is not known. ${problem}`,
  }));
}

/** Below 1.0.0, a new minor version may break too. */
function breaksWithoutSayingSo({ candidate, live, result }: Comparison): boolean {
  if (result.kind !== 'compared' || !result.changes.some(({ severity }) => severity === 'breaking')) return false;
  const [before, after] = [parseVersion(live.number), parseVersion(candidate.number)];
  if (before === null || after === null) return false;
  return before.major === after.major && (before.major > 0 || before.minor === after.minor);
}
