import type { ContractKind } from '../../../contracts/findings.js';
import { listed, numberIn } from '../../db/json.js';
import type { Db } from '../../db/tables.js';
import type { Contract } from '../../gate/evidence.js';
import type { PublishedPact } from '../../pacts/queries.js';

export interface Publication extends Contract {
  readonly versionId: number;
  readonly providerName: string;
}

/** The contracts of some consumer versions, with one provider or with all. Newest version first. */
export function publicationsOf(db: Db, versionIds: readonly number[], providerId?: number): Promise<Publication[]> {
  return db
    .selectFrom(
      listed(
        versionIds.map((id) => ({ id })),
        'asked',
      ),
    )
    .innerJoin('publications as pu', (join) => join.on('pu.version_id', '=', numberIn('asked', 'id')))
    .innerJoin('contracts as c', 'c.id', 'pu.contract_id')
    .innerJoin('pacticipants as provider', 'provider.id', 'pu.provider_id')
    .where((eb) => eb.and({ 'pu.provider_id': providerId }))
    .select([
      'c.id',
      'pu.kind',
      'c.hash',
      'pu.created_at as publishedAt',
      'pu.version_id as versionId',
      'provider.name as providerName',
    ])
    .orderBy('pu.version_id', 'desc')
    .orderBy('provider.name')
    .execute();
}

type Integration = Pick<PublishedPact, 'consumerId' | 'providerId'>;

/** An integration's publications by the versions below `versionId`, newest first. */
export function publicationsBefore(
  db: Db,
  { consumerId, providerId }: Integration,
  kind: ContractKind,
  versionId: number,
  most: number,
): Promise<{ versionId: number; contractId: number }[]> {
  return db
    .selectFrom('publications')
    .select(['version_id as versionId', 'contract_id as contractId'])
    .where((eb) => eb.and({ consumer_id: consumerId, provider_id: providerId, kind }))
    .where('version_id', '<', versionId)
    .orderBy('version_id', 'desc')
    .limit(most)
    .execute();
}

/** The last other content. Past 200 versions with this one, it is what came before this one first appeared. */
export async function previousContent(
  db: Db,
  pact: PublishedPact,
  kind: ContractKind,
): Promise<{ versionId: number; contractId: number } | undefined> {
  const recent = await publicationsBefore(db, pact, kind, pact.versionId, 200);
  const other = recent.find(({ contractId }) => contractId !== pact.contractId);
  if (other !== undefined) return other;
  const first = await db
    .selectFrom('publications')
    .select('version_id')
    .where('contract_id', '=', pact.contractId)
    .orderBy('version_id')
    .limit(1)
    .executeTakeFirst();
  return (await publicationsBefore(db, pact, kind, first?.version_id ?? 0, 1))[0];
}
