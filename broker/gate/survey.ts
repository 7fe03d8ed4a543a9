import { groupBy } from '../../contracts/group-by.js';
import type { Selector, VersionFilter } from '../versions/selectors.js';
import type { Comparison, Evidence, Pair, Version } from './evidence.js';

/** All that bears on some versions going somewhere, in any order. Each of its pairs has a named version in it. */
export interface Survey extends Evidence {
  readonly named: readonly Version[];
  /** The selectors that picked no version. */
  readonly missing: readonly Selector[];
  /** What is in the target now, of the named pacticipants and of those that they deal with. */
  readonly there: readonly Version[];
  /** Without one, the named versions are judged against each other. */
  readonly target: VersionFilter | undefined;
}

/** A deployment makes way for the next one, but a release stays until its support ends. */
export function stays({ live }: Version, target: VersionFilter | undefined): boolean {
  return live.some(({ kind, name }) => kind === 'release' && name === target?.environment);
}

/** The evidence for the moment when `arriving` goes live, after the named versions in `arrived` have. */
export function evidenceFor(survey: Survey, arriving: readonly Version[], arrived: readonly Version[] = []): Evidence {
  const moved = [...arrived, ...arriving];
  const movers = new Set(moved.map(({ pacticipant }) => pacticipant));
  const remaining = survey.there.filter((version) => !movers.has(version.pacticipant) || stays(version, survey.target));
  const present = new Set([...moved, ...remaining].map(({ id }) => id));
  const sought = new Set(survey.missing.map(({ pacticipant }) => pacticipant));
  const fresh = new Set(arriving.map(({ id }) => id));
  const isOf = (ids: ReadonlySet<number>, version: Version | null): boolean => version !== null && ids.has(version.id);

  const touched = survey.pairs.filter(
    ({ consumer, provider }) => fresh.has(consumer.id) || (present.has(consumer.id) && isOf(fresh, provider)),
  );
  const pairs = [...groupBy(touched, ({ consumer, contract }) => `${consumer.id} ${contract.id}`).values()].flatMap(
    (group): Pair[] => {
      const met = group.filter(({ provider }) => isOf(present, provider));
      return met.length > 0 || (survey.target === undefined && !sought.has(group[0].providerName))
        ? met
        : [{ ...group[0], provider: null, replay: null, check: null }];
    },
  );
  const comparisons = survey.comparisons
    .filter(({ candidate }) => fresh.has(candidate.id))
    .map((each) => among(present, each));
  return { pairs, comparisons };
}

function among(present: ReadonlySet<number>, comparison: Comparison): Comparison {
  const { result } = comparison;
  if (result.kind !== 'compared') return comparison;
  const isPresent = ({ consumer }: { consumer: Version }): boolean => present.has(consumer.id);
  const changes = result.changes.map((change) => ({ ...change, usedBy: change.usedBy.filter(isPresent) }));
  return { ...comparison, result: { kind: 'compared', changes, unread: result.unread.filter(isPresent) } };
}
