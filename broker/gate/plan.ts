import { groupBy } from '../../contracts/group-by.js';
import { componentsOf } from './components.js';
import type { Version } from './evidence.js';
import { reasonAgainst } from './pair-rule.js';
import { isUnknown, type Reason } from './reasons.js';
import { evidenceFor, stays, type Survey } from './survey.js';
import { judge } from './verdict.js';

export interface Plan {
  readonly possible: boolean;
  /** The versions of one step must go live together. */
  readonly steps: readonly (readonly Version[])[];
  readonly blockers: readonly Reason[];
  /** Missing evidence that could split a step of several versions. */
  readonly openings: readonly Reason[];
}

/** `later` may not go live before `earlier`. */
interface Constraint {
  readonly earlier: Version;
  readonly later: Version;
  readonly reason?: Reason;
}

/**
 * Each pair that does not hold forbids one order of two services. The groups that these constraints tie in a cycle
 * must share a step, and no others need to. Every step is then put to the gate, so a plan is never laxer than it.
 */
export function planFor(survey: Survey): Plan {
  const constraints = [...pairConstraints(survey), ...changeConstraints(survey)];
  const needs = groupBy(constraints, ({ later }) => later);
  const steps = componentsOf(survey.named, (version) => needs.get(version)?.map(({ earlier }) => earlier) ?? []);
  const blockers = steps.flatMap(
    (step, index) => judge(evidenceFor(survey, step, steps.slice(0, index).flat())).reasons,
  );
  if (blockers.length > 0) return { possible: false, steps: [], blockers, openings: [] };
  const stepOf = new Map(steps.flatMap((step) => step.map((version) => [version, step])));
  const openings = constraints
    .filter(({ earlier, later }) => earlier !== later && stepOf.get(earlier) === stepOf.get(later))
    .flatMap(({ reason }) => (reason && isUnknown(reason) ? reason : []));
  return { possible: true, steps, blockers, openings };
}

function pairConstraints(survey: Survey): Constraint[] {
  const { successorOf, isNamed } = rolesIn(survey);
  const present = new Set(survey.there.map(({ pacticipant }) => pacticipant));
  return survey.pairs.flatMap((pair): Constraint[] => {
    const { consumer, provider } = pair;
    if (provider === null) return [];
    if (isNamed(consumer) && isNamed(provider))
      return present.has(provider.pacticipant) ? [] : [{ earlier: provider, later: consumer }];
    const reason = reasonAgainst(pair);
    const [named, old] = isNamed(consumer) ? [consumer, provider] : [provider, consumer];
    const successor = successorOf(old);
    return reason && successor ? [{ earlier: successor, later: named, reason }] : [];
  });
}

/** A change that is in use must wait for its old users to go, and must be made before its new users come. */
function changeConstraints(survey: Survey): Constraint[] {
  const { successorOf, isNamed } = rolesIn(survey);
  return survey.comparisons.flatMap(({ candidate, result }): Constraint[] => {
    if (result.kind !== 'compared' || candidate.policy !== 'used') return [];
    const breaking = result.changes.filter(({ severity, approval }) => severity === 'breaking' && approval === null);
    if (breaking.length === 0) return [];
    const users = new Set(
      [...breaking.flatMap(({ usedBy }) => usedBy), ...result.unread].map(({ consumer }) => consumer),
    );
    const constraints = [...users].flatMap((user): Constraint[] => {
      const successor = successorOf(user);
      return isNamed(user)
        ? [{ earlier: candidate, later: user }]
        : successor
          ? [{ earlier: successor, later: candidate }]
          : [];
    });
    return [...constraints, ...witnessFor(candidate, survey, users)];
  });
}

/** An unused change passes only while some consumer is live to show that it is unused. */
function witnessFor(candidate: Version, survey: Survey, users: ReadonlySet<Version>): Constraint[] {
  const { successorOf, isNamed } = rolesIn(survey);
  const content = survey.pairs.filter(
    (pair) => pair.provider === candidate && !users.has(pair.consumer) && !reasonAgainst(pair),
  );
  const consumers = content.map(({ consumer }) => consumer);
  const old = consumers.filter((consumer) => !isNamed(consumer));
  if (old.some((consumer) => consumers.includes(successorOf(consumer) ?? consumer))) return [];
  const [leaving] = old.flatMap((consumer) => successorOf(consumer) ?? []);
  if (leaving !== undefined) return [{ earlier: candidate, later: leaving }];
  return consumers.slice(0, 1).map((coming) => ({ earlier: coming, later: candidate }));
}

function rolesIn({ named, target }: Survey): {
  isNamed: (version: Version) => boolean;
  successorOf: (old: Version) => Version | undefined;
} {
  const byName = new Map(named.map((version) => [version.pacticipant, version]));
  return {
    isNamed: (version) => byName.get(version.pacticipant) === version,
    successorOf: (old) => (stays(old, target) ? undefined : byName.get(old.pacticipant)),
  };
}
