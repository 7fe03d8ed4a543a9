import { groupBy } from '../../../contracts/group-by.js';
import type { Db } from '../../db/tables.js';
import type { Pair, Version } from '../../gate/evidence.js';
import type { Asker } from '../../matrix/survey.js';
import type { Pacticipant } from '../../pacticipants/queries.js';
import { versionsThatOwe } from '../../to-verify/owed.js';
import { loadVersions } from '../../versions/details.js';
import { worstPairsFirst } from '../state.js';
import { pairsAmong } from './pairs.js';
import { publicationsBefore } from './publications.js';
import type { ResultFilter } from './results.js';
import { NEWEST, versionIdsOf, type VersionChoice } from './versions.js';

export interface Grid {
  readonly consumers: readonly Version[];
  readonly providers: readonly Version[];
  /** Of a pact and a set of operations, the one that is worse off. */
  readonly pairOf: (consumer: Version, provider: Version) => Pair | undefined;
}

const [NEWEST_CONSUMERS, NEWEST_PROVIDERS, MAX_LIVE] = [10, 8, 12];

/** Each side's newest versions. A side that is not filtered also has those that are live, and its main branch's head. */
export async function gridOf(
  asker: Asker,
  consumer: Pacticipant,
  provider: Pacticipant,
  filter: ResultFilter,
): Promise<Grid> {
  const { db } = asker;
  const consumerIds = isWhole(filter.consumer)
    ? [...(await newestPublishers(db, consumer, provider)), ...(await prominent(db, consumer))]
    : await versionIdsOf(db, filter.consumer, NEWEST_CONSUMERS);
  const providerIds = [
    ...(await versionIdsOf(db, filter.provider, NEWEST_PROVIDERS)),
    ...(isWhole(filter.provider) ? await prominent(db, provider) : []),
  ];
  const isInGrid = (pair: Pair): boolean =>
    consumerIds.includes(pair.consumer.id) && pair.providerName === provider.name;
  const pairs = worstPairsFirst(await pairsAmong(asker, [...consumerIds, ...providerIds], isInGrid));
  const cells = groupBy(pairs, (pair) => `${pair.consumer.id} ${pair.provider?.id ?? ''}`);
  const newestFirst = async (ids: number[]): Promise<Version[]> => [
    ...(
      await loadVersions(
        db,
        ids.sort((a, b) => b - a),
      )
    ).values(),
  ];
  return {
    consumers: await newestFirst(pairs.map((pair) => pair.consumer.id)),
    providers: await newestFirst(providerIds),
    pairOf: (row, column) => cells.get(`${row.id} ${column.id}`)?.[0],
  };
}

const isWhole = ({ branch, versionId }: VersionChoice): boolean => (branch ?? versionId) === undefined;

async function prominent(db: Db, pacticipant: Pacticipant): Promise<number[]> {
  return (await versionsThatOwe(db, pacticipant)).slice(0, MAX_LIVE).map(({ id }) => id);
}

async function newestPublishers(db: Db, consumer: Pacticipant, provider: Pacticipant): Promise<number[]> {
  const integration = { consumerId: consumer.id, providerId: provider.id };
  const found = [
    ...(await publicationsBefore(db, integration, 'pact', NEWEST, NEWEST_CONSUMERS)),
    ...(await publicationsBefore(db, integration, 'graphql-operations', NEWEST, NEWEST_CONSUMERS)),
  ];
  return [...new Set(found.map(({ versionId }) => versionId))].sort((a, b) => b - a).slice(0, NEWEST_CONSUMERS);
}
