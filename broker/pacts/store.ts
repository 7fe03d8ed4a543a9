import { sql } from 'kysely';
import type { ContractKind } from '../../contracts/findings.js';
import { now, type Time } from '../db/clock.js';
import { listed, numberIn, textIn } from '../db/json.js';
import { onlyRow, statement, type Arguments } from '../db/statement.js';
import type { Db } from '../db/tables.js';
import type { Problem } from '../http/problem.js';
import type { Call } from '../http/route.js';
import { ensurePacticipants } from '../pacticipants/queries.js';
import { ensureVersion } from '../versions/queries.js';
import { placeVersion } from '../versions/refs.js';
import { anyWebhook } from '../webhooks/subscribers.js';
import { contentConflict, differenceOfPacts, differenceOfTexts } from './difference.js';
import { addedTo, type IncomingContract } from './incoming.js';
import { contentOf } from './queries.js';

export interface Publication {
  readonly consumer: string;
  readonly version: string;
  readonly branch?: string | null;
  readonly tags?: readonly string[] | null;
  readonly buildUrl?: string | null;
  /** At most one of each kind for a provider. */
  readonly contracts: readonly IncomingContract[];
}

export interface StoredContract {
  readonly provider: string;
  readonly providerId: number;
  readonly kind: ContractKind;
  readonly contractId: number;
  /** What is new: the integration, the content, only that this version has it, or nothing. */
  readonly news: 'integration' | 'content' | 'publication' | 'nothing';
}

interface Owner {
  consumerId: number;
  versionId: number;
}

const lookUp = statement(
  (db, argument: Arguments<Owner & { items: { providerId: number; kind: ContractKind; hash: string }[] }>) =>
    db
      .selectFrom(listed(argument('items'), 'item'))
      .select([
        numberIn('item', 'providerId').as('providerId'),
        textIn('item', 'kind').as('kind'),
        db
          .selectFrom('contracts')
          .select('id')
          .where('provider_id', '=', numberIn('item', 'providerId'))
          .where('consumer_id', '=', argument('consumerId'))
          .where('hash', '=', textIn('item', 'hash'))
          .as('knownId'),
        db
          .selectFrom('publications')
          .select('contract_id')
          .where('version_id', '=', argument('versionId'))
          .where('provider_id', '=', numberIn('item', 'providerId'))
          .where('kind', '=', textIn<ContractKind>('item', 'kind'))
          .as('publishedId'),
        anyWebhook(db).as('anyWebhook'),
      ]),
);

const insertPublications = statement(
  (db, argument: Arguments<Owner & { time: Time; items: readonly StoredContract[] }>) =>
    db
      .insertInto('publications')
      .columns(['version_id', 'consumer_id', 'created_at', 'provider_id', 'kind', 'contract_id'])
      .expression(
        db
          .selectFrom(listed(argument('items'), 'item'))
          .select([
            argument('versionId').as('version_id'),
            argument('consumerId').as('consumer_id'),
            argument('time').as('created_at'),
            numberIn('item', 'providerId').as('provider_id'),
            textIn('item', 'kind').as('kind'),
            numberIn('item', 'contractId').as('contract_id'),
          ])
          // Without a WHERE, SQLite would read the ON that follows as part of a join.
          .where(sql.lit(true)),
      )
      .onConflict((conflict) =>
        conflict.columns(['version_id', 'provider_id', 'kind']).doUpdateSet({ contract_id: sql`excluded.contract_id` }),
      ),
);

/** One transaction: either every contract is stored, or nothing is. */
export function storePublication(call: Call, publication: Publication): Promise<StoredContract[]> {
  const { contracts } = publication;
  return call.write(async (db) => {
    const pacticipant = await ensurePacticipants(db, [
      publication.consumer,
      ...contracts.map(({ provider }) => provider),
    ]);
    const consumer = pacticipant(publication.consumer);
    const version = await ensureVersion(db, consumer.id, publication.version, publication.buildUrl);
    const owner = { consumerId: consumer.id, versionId: version.id };
    await placeVersion(db, call, consumer, version, publication);

    const items = contracts.map(({ provider, kind, hash }) => ({ providerId: pacticipant(provider).id, kind, hash }));
    const states = await lookUp(db, { ...owner, items });
    const stored: StoredContract[] = [];
    for (const contract of contracts.toSorted((a, b) => pacticipant(a.provider).id - pacticipant(b.provider).id)) {
      const providerId = pacticipant(contract.provider).id;
      const state = onlyRow(states.filter((each) => each.providerId === providerId && each.kind === contract.kind));
      const outcome = await settle(db, publication, { ...owner, providerId }, contract, state);
      stored.push({ provider: contract.provider, providerId, kind: contract.kind, ...outcome });
    }

    const changed = stored.filter(({ news }) => news !== 'nothing');
    if (changed.length > 0) await insertPublications(db, { ...owner, time: now(), items: changed });
    const events = stored.map(({ kind, contractId, providerId, news }) => ({
      kind: 'contract-published' as const,
      contractKind: kind,
      contractId,
      consumerId: consumer.id,
      providerId,
      consumerVersionId: version.id,
      isRepeat: news === 'nothing',
    }));
    // With nobody to tell, the publications and the commit go to the database in one trip.
    if (states[0]?.anyWebhook) await call.announce(db, events, call.links.base);
    return stored;
  });
}

type Outcome = Pick<StoredContract, 'contractId' | 'news'>;

async function settle(
  db: Db,
  publication: Publication,
  parties: { consumerId: number; providerId: number },
  contract: IncomingContract,
  { knownId, publishedId }: { knownId: number | null; publishedId: number | null },
): Promise<Outcome> {
  if (publishedId === null)
    return knownId === null ? insertContract(db, parties, contract) : { contractId: knownId, news: 'publication' };
  if (publishedId === knownId) return { contractId: knownId, news: 'nothing' };
  const published = await contentOf(db, publishedId);
  if (!contract.merge) throw conflict(publication, published, contract);
  const merged = await insertContract(db, parties, addedTo(published, contract));
  return merged.contractId === publishedId ? { contractId: publishedId, news: 'nothing' } : merged;
}

async function insertContract(
  db: Db,
  { consumerId, providerId }: { consumerId: number; providerId: number },
  { kind, hash, content }: IncomingContract,
): Promise<Outcome> {
  const integration = { provider_id: providerId, consumer_id: consumerId, created_at: now() };
  const added = await db
    .insertInto('integrations')
    .values(integration)
    .onConflict((clash) => clash.doNothing())
    .returning('created_at')
    .executeTakeFirst();
  const { id } = await db
    .insertInto('contracts')
    .values({ ...integration, kind, hash, content: content() })
    .onConflict((clash) => clash.columns(['provider_id', 'consumer_id', 'hash']).doUpdateSet({ kind }))
    .returning('id')
    .executeTakeFirstOrThrow();
  return { contractId: id, news: added ? 'integration' : 'content' };
}

function conflict(
  { consumer, version }: Publication,
  published: string,
  { provider, kind, content }: IncomingContract,
): Problem {
  const difference = (kind === 'pact' ? differenceOfPacts : differenceOfTexts)(published, content());
  return contentConflict(
    `${kind === 'pact' ? 'pact' : 'operations'} for ${provider} that ${consumer} ${version}`,
    difference,
  );
}
