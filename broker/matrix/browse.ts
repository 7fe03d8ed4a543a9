import type { Db } from '../db/tables.js';
import type { Pair } from '../gate/evidence.js';
import { reasonAgainst } from '../gate/pair-rule.js';
import { deployableBy, judgePair, type Verdict } from '../gate/verdict.js';
import type { Call } from '../http/route.js';
import type { Selector } from '../versions/selectors.js';
import { ignoringOf, isBareName, type Answer } from './ask.js';
import { countsIn, rowsIn, type Stretch } from './history.js';
import type { Display, Question } from './question.js';
import { refuseUnknownNames, resolveAll } from './survey.js';

/** Whether a question is about past results, and not about some versions working together. */
export function isOpenEnded({ selectors, target }: Question): boolean {
  const isBounded = ({ version, latest, mainBranch, tag, environment }: Selector): boolean =>
    [version, latest, mainBranch, tag, environment].some(Boolean);
  return target === undefined && (selectors.length === 1 || !selectors.every(isBounded));
}

/** The verdict counts all the pairs that the selectors cover, and its `pairs` are only the rows to show. */
export async function browse({ db, links }: Call, { selectors, ignore }: Question, display: Display): Promise<Answer> {
  await refuseUnknownNames(db, selectors);
  const narrow = selectors.filter((selector) => !isBareName(selector));
  const resolved = await resolveAll(db, narrow, 50_000);
  const missing = narrow.filter((_, index) => resolved[index]?.length === 0);
  const idsOf = (name: string): number[] | undefined =>
    selectors.some((selector) => selector.pacticipant === name && isBareName(selector))
      ? undefined
      : narrow.flatMap(({ pacticipant }, index) => (pacticipant === name ? (resolved[index] ?? []) : []));
  const { isIgnored, remarks } = await ignoringOf(db, ignore);

  const counts = { success: 0, failed: 0, unknown: 0, ignored: 0 };
  const rows: Pair[] = [];
  for (const stretch of await stretchesOf(db, new Set(selectors.map(({ pacticipant }) => pacticipant)), idsOf)) {
    const own = await countsIn(db, stretch);
    const ignored = isIgnored(stretch.providerName, null) || isIgnored(stretch.consumerName, null);
    for (const key of ['success', 'failed', 'unknown'] as const) counts[ignored ? 'ignored' : key] += own[key];
    rows.push(...(await rowsIn(db, stretch, display)));
  }
  const newestIn = ({ consumer, provider }: Pair): number => Math.max(consumer.id, provider?.id ?? 0);
  const pairs = rows
    .sort((a, b) => b.consumer.id - a.consumer.id || newestIn(b) - newestIn(a))
    .slice(0, display.limit)
    .map((pair) => judgePair(pair, isIgnored));
  const deployable = missing.length > 0 ? false : deployableBy(counts);
  const shownReasons = deployable
    ? []
    : pairs.flatMap(({ pair, ignored }) => (ignored ? [] : (reasonAgainst(pair) ?? [])));
  const verdict: Verdict = {
    deployable,
    counts,
    pairs,
    breakingChanges: [],
    reasons: [
      ...missing.map((selector) => ({ kind: 'version-missing' as const, selector })),
      ...shownReasons.slice(0, 10),
    ],
    remarks: [...remarks, { kind: 'summary-only' }],
  };
  return { verdict, situation: { links, named: [], target: undefined } };
}

/** With one name, all its integrations. With several, those among them. */
async function stretchesOf(
  db: Db,
  names: ReadonlySet<string>,
  idsOf: (name: string) => number[] | undefined,
): Promise<(Stretch & { consumerName: string })[]> {
  const integrations = await db
    .selectFrom('integrations as i')
    .innerJoin('pacticipants as provider', 'provider.id', 'i.provider_id')
    .innerJoin('pacticipants as consumer', 'consumer.id', 'i.consumer_id')
    .select([
      'provider.id as providerId',
      'provider.name as providerName',
      'consumer.id as consumerId',
      'consumer.name as consumerName',
    ])
    .where((eb) =>
      eb[names.size === 1 ? 'or' : 'and']([
        eb('provider.name', 'in', [...names]),
        eb('consumer.name', 'in', [...names]),
      ]),
    )
    .execute();
  return integrations.flatMap((integration) => {
    const [consumerVersionIds, providerVersionIds] = [integration.consumerName, integration.providerName].map((name) =>
      names.has(name) ? idsOf(name) : undefined,
    );
    const stretch = {
      ...integration,
      consumerVersionIds,
      providerVersionIds,
      verifiedOnly: !names.has(integration.consumerName),
    };
    return (['pact', 'graphql-operations'] as const).map((kind) => ({ ...stretch, kind }));
  });
}
