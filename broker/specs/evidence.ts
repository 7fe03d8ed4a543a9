import type { Change, Usage } from '../../contracts/findings.js';
import { groupBy } from '../../contracts/group-by.js';
import { approvalsOf } from '../approvals/queries.js';
import type { Comparison, Pair, Spec, StaticCheck, Use, Version } from '../gate/evidence.js';
import { combineChecks } from '../gate/static-check.js';
import type { Survey } from '../gate/survey.js';
import type { Call } from '../http/route.js';
import type { Analysis, Analyst } from './analyst.js';

type Asker = Pick<Call, 'db' | 'analyst'>;

/** Adds the static checks, and what each named version changes. A survey without specs costs nothing here. */
export async function withSpecEvidence(asker: Asker, survey: Survey): Promise<Survey> {
  if ([...survey.named, ...survey.there].every(({ specs }) => specs.length === 0)) return survey;
  const [pairs, comparisons] = await Promise.all([withChecks(asker.analyst, survey.pairs), compare(asker, survey)]);
  return { ...survey, pairs, comparisons };
}

export async function withChecks(analyst: Analyst, pairs: readonly Pair[]): Promise<Pair[]> {
  const items = pairs.flatMap((pair) =>
    (pair.provider?.specs ?? []).map((spec) => ({ pair, contract: pair.contract, spec })),
  );
  const byPair = groupBy(await analyst.checks(items), ({ pair }) => pair);
  return pairs.map((pair) => {
    const analyses = byPair.get(pair);
    if (analyses === undefined) return pair;
    const findings = analyses.flatMap((each) =>
      'problem' in each ? { interaction: null, message: each.problem } : [],
    );
    const checked = analyses.flatMap((each) => ('result' in each ? { spec: each.spec, checks: each.result } : []));
    const check: StaticCheck =
      findings.length > 0 ? { outcome: 'incomplete', findings, deprecated: [] } : combineChecks(checked);
    return { ...pair, check };
  });
}

interface Subject {
  readonly candidate: Version;
  readonly live: Version;
  readonly before: Spec;
  readonly after: Spec | undefined;
}

/** The latest versions are no place to deploy to, so nothing is compared with them. */
function subjectsOf({ named, there, target }: Survey): Subject[] {
  if (![target?.environment, target?.tag, target?.branch, target?.mainBranch].some(Boolean)) return [];
  const thereByName = groupBy(there, ({ pacticipant }) => pacticipant);
  return named
    .flatMap((candidate) => (thereByName.get(candidate.pacticipant) ?? []).map((live) => ({ candidate, live })))
    .flatMap(({ candidate, live }) =>
      live.specs.map((before) => ({
        candidate,
        live,
        before,
        after: candidate.specs.find(({ kind }) => kind === before.kind),
      })),
    )
    .filter(({ before, after }) => before.hash !== after?.hash);
}

async function compare({ db, analyst }: Asker, survey: Survey): Promise<Comparison[]> {
  const subjects = subjectsOf(survey);
  if (subjects.length === 0) return [];
  const approvalOf = await approvalsOf(
    db,
    subjects.map(({ candidate }) => candidate.pacticipantId),
  );
  const diffs = await analyst.diffs(subjects.flatMap(({ after, ...subject }) => (after ? { ...subject, after } : [])));
  const compared = diffs.flatMap((diff) =>
    'result' in diff ? { ...diff, changes: diff.result.filter(({ severity }) => severity !== 'safe') } : [],
  );
  const pairsOf = groupBy(survey.pairs, ({ provider }) => provider);
  const usages = await analyst.usages(
    compared.flatMap(({ candidate, before, after, changes }) =>
      changes.length === 0
        ? []
        : (pairsOf.get(candidate) ?? []).map(({ consumer, contract }) => ({
            consumer,
            contract,
            before,
            after,
            changes,
          })),
    ),
  );
  const usagesOf = groupBy(usages, ({ changes }) => changes);

  const comparison = ({ candidate, live, before }: Subject, result: Comparison['result']): Comparison => ({
    candidate,
    live,
    spec: before,
    result,
  });
  return [
    ...subjects
      .filter(({ after }) => after === undefined)
      .map((subject) => {
        const changeId = `no-${subject.before.kind}-${subject.before.hash.slice(0, 12)}`;
        return comparison(subject, {
          kind: 'no-spec',
          changeId,
          approval: approvalOf(subject.candidate.pacticipantId, changeId),
        });
      }),
    ...diffs.flatMap((diff) => ('problem' in diff ? comparison(diff, { kind: 'failed', problem: diff.problem }) : [])),
    ...compared.map((diff) => {
      const own = usagesOf.get(diff.changes) ?? [];
      const changes = diff.changes.map((change) => ({
        ...change,
        approval: approvalOf(diff.candidate.pacticipantId, change.id),
        usedBy: usesOf(change, own),
      }));
      const unread = own.flatMap((usage) =>
        'problem' in usage ? { consumer: usage.consumer, problem: usage.problem } : [],
      );
      return comparison(diff, { kind: 'compared', changes, unread });
    }),
  ];
}

function usesOf({ id }: Change, usages: readonly ({ consumer: Version } & Analysis<Usage>)[]): Use[] {
  return usages.flatMap((usage) => {
    const interactions = 'result' in usage ? usage.result[id] : undefined;
    return interactions?.length ? { consumer: usage.consumer, interactions } : [];
  });
}
