import { groupBy, uniqueBy } from '../../contracts/group-by.js';
import { listed, numberIn } from '../db/json.js';
import type { Db } from '../db/tables.js';
import type { JudgedPair } from '../gate/verdict.js';
import { replayFrom } from './gather.js';
import type { Display } from './question.js';

/** The rows to show for a verdict. What does not hold comes first, and `latestby` never hides it. */
export async function rowsToShow(
  db: Db,
  judged: readonly JudgedPair[],
  { latestby, success, limit }: Display,
): Promise<JudgedPair[]> {
  const rank = ({ success: holds, ignored }: JudgedPair): number => (holds ? 2 : ignored ? 1 : 0);
  const ordered = withoutRestatedGaps(judged).toSorted(
    (a, b) =>
      rank(a) - rank(b) ||
      b.pair.consumer.id - a.pair.consumer.id ||
      (b.pair.provider?.id ?? 0) - (a.pair.provider?.id ?? 0),
  );
  const groupOf = ({ pair: { consumer, providerName, provider, contract }, success: holds }: JudgedPair): string => {
    // Rows with no result show no provider version, so they would look the same.
    const versions = holds === null ? [consumer.id] : !holds || latestby !== 'cp' ? [consumer.id, provider?.id] : [];
    return [consumer.pacticipantId, providerName, contract.kind, holds, ...versions].join('\n');
  };
  const rows =
    latestby === undefined ? await withEarlierResults(db, uniqueBy(ordered, groupOf)) : uniqueBy(ordered, groupOf);
  return rows.filter((row) => success?.includes(row.success) ?? true).slice(0, limit);
}

/**
 * A row with no result reads as "this pact has none", so the Pact Broker shows none beside another live version's result.
 * Here it stays only if no other row accounts for an unknown verdict. The reasons name every such version either way.
 */
function withoutRestatedGaps(judged: readonly JudgedPair[]): readonly JudgedPair[] {
  if (judged.every(({ success }) => success !== null)) return judged;
  const keyOf = ({ pair }: JudgedPair): string => `${pair.consumer.id} ${pair.contract.id}`;
  const answered = new Set(judged.filter(({ success }) => success !== null).map(keyOf));
  const usual = (row: JudgedPair): boolean => row.success !== null || !answered.has(keyOf(row));
  const counts = ({ success, ignored }: JudgedPair): boolean => success === null && !ignored;
  const isAccountedFor = judged.some((row) => usual(row) && counts(row));
  return judged.filter((row) => usual(row) || (counts(row) && !isAccountedFor));
}

/** Without `latestby`, the Pact Broker also lists the results that newer ones have replaced. */
async function withEarlierResults(db: Db, judged: readonly JudgedPair[]): Promise<JudgedPair[]> {
  const newest = judged.flatMap(({ pair }) => (pair.replay ? { id: pair.replay.id } : []));
  const earlier = await db
    .selectFrom(
      listed(
        uniqueBy(newest, ({ id }) => id),
        'shown',
      ),
    )
    .innerJoin('verifications as n', (join) => join.on('n.id', '=', numberIn('shown', 'id')))
    .innerJoin('verifications as r', (join) =>
      join
        .onRef('r.contract_id', '=', 'n.contract_id')
        .onRef('r.provider_version_id', '=', 'n.provider_version_id')
        .onRef('r.id', '<', 'n.id'),
    )
    .select(['n.id as newestId', 'r.id as resultId', 'r.success', 'r.created_at as verifiedAt', 'r.failures'])
    .orderBy('r.id', 'desc')
    .execute();
  const replaced = groupBy(earlier, ({ newestId }) => newestId);
  return judged.flatMap((row) => [
    row,
    ...(replaced.get(row.pair.replay?.id ?? 0) ?? []).map((result) => ({
      ...row,
      success: result.success === 1,
      pair: { ...row.pair, replay: replayFrom(result) },
    })),
  ]);
}
