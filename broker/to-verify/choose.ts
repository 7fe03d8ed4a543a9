import { groupBy } from '../../contracts/group-by.js';
import type { Time } from '../db/clock.js';
import type { Candidate } from './candidates.js';
import type { PactSelector } from './selectors.js';

/** A candidate that has a pact, and why it was chosen. */
export interface Choice extends Candidate {
  readonly versionId: number;
  readonly version: string;
  readonly contractId: number;
  readonly hash: string;
  readonly publishedAt: Time;
  /** The branch or tag that had nothing. */
  readonly insteadOf?: string;
}

export interface PactToVerify {
  /** Each is a version with the same content, newest first. */
  readonly choices: readonly [Choice, ...Choice[]];
  readonly wip: boolean;
}

export const hasPact = (candidate: Candidate): candidate is Choice => candidate.contractId !== null;

/** Each content once for its consumer, by consumer and then oldest first, with work in progress last. */
export function choosePacts(
  candidates: readonly Candidate[],
  selectors: readonly PactSelector[],
  wipSince?: Time,
): PactToVerify[] {
  const chosen = selectors.flatMap((selector) =>
    choose(
      candidates.filter(({ consumer }) => consumer === (selector.consumer ?? consumer)),
      selector,
    ),
  );
  const taken = new Set(chosen.map(({ contractId }) => contractId));
  const inProgress = candidates
    .filter(hasPact)
    .filter(
      ({ source, settled, contractId }) =>
        (source === 'branch' || source === 'tag') && !settled && !taken.has(contractId),
    )
    .filter(({ publishedAt }) => wipSince !== undefined && publishedAt > wipSince);
  return [...byContent(chosen, false), ...byContent(inProgress, true)];
}

function byContent(choices: readonly Choice[], wip: boolean): PactToVerify[] {
  const newestFirst = choices.toSorted((a, b) => b.versionId - a.versionId);
  return [...groupBy(newestFirst, ({ contractId }) => contractId).values()]
    .sort(([a], [b]) => (a.consumer === b.consumer ? a.versionId - b.versionId : a.consumer < b.consumer ? -1 : 1))
    .map((group) => ({ choices: group, wip }));
}

function choose(candidates: readonly Candidate[], selector: PactSelector): Choice[] {
  const from = (source: Candidate['source'], name?: string | null, among = candidates): Candidate[] =>
    among.filter((each) => each.source === source && each.name === (name ?? each.name) && each.versionId !== null);
  const perConsumer = (pick: (own: [Candidate, ...Candidate[]]) => Candidate[]): Choice[] =>
    [...groupBy(candidates, ({ consumer }) => consumer).values()].flatMap(pick).filter(hasPact);

  switch (selector.kind) {
    case 'main-branch':
      return from('branch')
        .filter(({ name, mainBranch }) => name === mainBranch)
        .filter(hasPact);
    case 'latest':
      return from('latest').filter(hasPact);
    case 'default':
      return perConsumer((own) => {
        const main = own[0].mainBranch ?? '';
        return (
          [from('branch', main, own), from('latest-tag', main, own), from('latest', '', own)].find(
            (found) => found.length > 0,
          ) ?? []
        );
      });
    case 'live':
      return selector.as.flatMap((source) => from(source, selector.environment)).filter(hasPact);
    case 'all-tag':
      return from('all-tag', selector.name).filter(hasPact);
    case 'branch':
      return perConsumer((own) => orFallback((name) => from('branch', name, own), selector));
    case 'latest-tag':
      // The Pact Broker falls back only when no consumer at all has the tag.
      return orFallback((name) => from('latest-tag', name), selector).filter(hasPact);
  }
}

function orFallback(
  find: (name: string) => Candidate[],
  { name, fallback }: { name: string; fallback?: string },
): Candidate[] {
  const found = find(name);
  return found.length > 0 || fallback === undefined
    ? found
    : find(fallback).map((each) => ({ ...each, insteadOf: name }));
}
