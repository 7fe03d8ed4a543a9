import { uniqueBy } from '../../contracts/group-by.js';
import { halTime } from '../db/clock.js';
import { environmentMention } from '../environments/views.js';
import type { JudgedChange } from '../gate/change-rule.js';
import type { Pair, Version } from '../gate/evidence.js';
import { explainAll, headlineOf, remarkNotices } from '../gate/summarise.js';
import type { JudgedPair } from '../gate/verdict.js';
import { link, selfOnly, type Links } from '../http/links.js';
import type { Notice } from '../http/notices.js';
import { writeMetadata } from '../pacts/metadata.js';
import { refViews } from '../versions/views.js';
import type { Answer } from './ask.js';
import type { Question } from './question.js';

export function matrixView(
  { selectors, ignore }: Question,
  { verdict, situation }: Answer,
  rows: readonly JudgedPair[],
  url: string,
): object {
  const { deployable, counts } = verdict;
  const headline = headlineOf(verdict, selectors, situation);
  const reasons = explainAll(verdict.reasons, situation);
  const told = deployable
    ? [
        counts.success > 0
          ? 'All required verification results are published and successful'
          : 'There are no missing dependencies',
      ]
    : [headline, ...reasons.map(({ message, next }) => (next === null ? message : `${message}\nNext: ${next}`))];
  const restated = told.map((text): Notice => ({ type: deployable ? 'success' : 'error', text, restates: true }));
  const party = partyViews(situation.links);
  return {
    summary: {
      deployable,
      reason: told.join('\n'),
      ...counts,
      ignored: ignore.length > 0 ? counts.ignored : undefined,
    },
    headline,
    reasons,
    breakingChanges: verdict.breakingChanges.map(changeView),
    notices: [...restated, ...remarkNotices(verdict, situation)],
    matrix: rows.map((row) => rowView(situation.links, row, party)),
    _links: { 'troth:page': link(url) },
  };
}

function changeView({
  candidate,
  change: { id, rule, location, message, approval, usedBy },
  blocking,
}: JudgedChange): object {
  return {
    id,
    rule,
    location,
    message,
    blocking,
    provider: candidate.pacticipant,
    approval: approval && { reason: approval.reason, approvedBy: approval.by, createdAt: halTime(approval.at) },
    usedBy: usedBy.map(({ consumer, interactions }) => ({
      consumer: consumer.pacticipant,
      version: consumer.number,
      interactions,
    })),
  };
}

/** Where a pair's result can be read. Undefined when it has none. */
export function evidenceUrl(
  links: Links,
  { consumer, provider, providerName, contract, replay, check }: Pair,
): string | undefined {
  if (replay === null)
    return provider && check
      ? links.staticCheck(providerName, provider.number, consumer.pacticipant, consumer.number)
      : undefined;
  return links.verification(
    providerName,
    consumer.pacticipant,
    contract.hash,
    replay.id,
    writeMetadata({ consumerVersions: [consumer.number] }),
  );
}

type PartyView = (name: string, version: Version | null) => object;

function rowView(links: Links, { pair, success, evidence, ignored }: JudgedPair, party: PartyView): object {
  const { consumer, provider, providerName, contract, replay } = pair;
  const checkedAt = (): string =>
    [contract, ...(provider?.specs ?? [])]
      .map(({ publishedAt }) => publishedAt)
      .sort()
      .at(-1) ?? '';
  return {
    consumer: party(consumer.pacticipant, consumer),
    provider: party(providerName, success === null ? null : provider),
    pact: {
      createdAt: halTime(contract.publishedAt),
      _links: selfOnly(links.publication(providerName, consumer.pacticipant, consumer.number, contract.kind)),
    },
    verificationResult:
      success === null
        ? null
        : { success, verifiedAt: halTime(replay?.at ?? checkedAt()), _links: selfOnly(evidenceUrl(links, pair) ?? '') },
    evidence,
    ignored: ignored || undefined,
  };
}

/** A version is in many rows, and is drawn once. */
function partyViews(links: Links): PartyView {
  const drawn = new Map<Version | string, object>();
  return (name, version) => {
    const view = drawn.get(version ?? name) ?? {
      name,
      version: version && versionView(links, version),
      _links: selfOnly(links.pacticipant(name)),
    };
    drawn.set(version ?? name, view);
    return view;
  };
}

function versionView(links: Links, version: Version): object {
  const branches = refViews(links, version, 'branch');
  return {
    number: version.number,
    branch: version.refs.findLast(({ kind }) => kind === 'branch')?.name ?? null,
    branches,
    branchVersions: branches,
    environments: uniqueBy(version.live, ({ uuid }) => uuid).map((place) => environmentMention(links, place)),
    _links: selfOnly(links.version(version.pacticipant, version.number)),
    tags: refViews(links, version, 'tag'),
  };
}
