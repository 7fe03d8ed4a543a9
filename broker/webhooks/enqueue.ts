import type { SpecKind } from '../../contracts/findings.js';
import { now, type Time } from '../db/clock.js';
import { listed, numberIn, textIn } from '../db/json.js';
import { statement, type Arguments } from '../db/statement.js';
import type { Db } from '../db/tables.js';
import type { BrokerEvent } from '../events.js';
import type { EventName } from './model.js';
import { subscribersTo, type Occasion } from './subscribers.js';

/** What may be worth telling. Whether it is, and to whom exactly, is worked out after the transaction. */
export interface News extends Occasion {
  readonly contractId?: number;
  readonly consumerVersionId?: number;
  readonly sharedBy?: readonly string[];
  readonly providerVersionId?: number;
  readonly verificationId?: number;
  readonly specKind?: SpecKind;
}

export function newsOf(event: BrokerEvent): News[] {
  switch (event.kind) {
    case 'contract-published': {
      // The builds that these events start are Pact verifiers, which cannot read GraphQL operations.
      if (event.contractKind !== 'pact') return [];
      const changed: EventName[] = event.isRepeat ? [] : ['contract_content_changed'];
      return [{ ...event, names: ['contract_published', ...changed, 'contract_requiring_verification_published'] }];
    }
    case 'verification-published': {
      const outcome = event.success ? 'provider_verification_succeeded' : 'provider_verification_failed';
      return [{ ...event, names: ['provider_verification_published', outcome] }];
    }
    case 'spec-published':
      return [{ ...event, names: ['breaking_change_published'] }];
  }
}

type Item = News & { readonly webhookId: number; readonly name: EventName };

const insertEvents = statement((db, argument: Arguments<{ items: Item[]; baseUrl: string; time: Time }>) =>
  db
    .insertInto('webhook_events')
    .columns([
      'webhook_id',
      'event_name',
      'contract_id',
      'consumer_version_id',
      'provider_version_id',
      'verification_id',
      'spec_kind',
      'base_url',
      'created_at',
      'due_at',
    ])
    .expression(
      db
        .selectFrom(listed(argument('items'), 'item'))
        .select([
          numberIn('item', 'webhookId').as('webhook_id'),
          textIn('item', 'name').as('event_name'),
          numberIn('item', 'contractId').as('contract_id'),
          numberIn('item', 'consumerVersionId').as('consumer_version_id'),
          numberIn('item', 'providerVersionId').as('provider_version_id'),
          numberIn('item', 'verificationId').as('verification_id'),
          textIn('item', 'specKind').as('spec_kind'),
          argument('baseUrl').as('base_url'),
          argument('time').as('created_at'),
          argument('time').as('due_at'),
        ]),
    ),
);

/** Puts news in the outbox, and gives each piece once for every webhook that hears it. With none, it takes one statement. */
export async function enqueue(db: Db, news: readonly News[], baseUrl: string): Promise<News[]> {
  const subscribers = await subscribersTo(db, news);
  if (subscribers.length === 0) return [];
  const items: Item[] = [];
  for (const { occasion, ...listener } of subscribers) {
    for (const consumerVersionId of await consumerVersionsOf(db, occasion))
      items.push({ ...occasion, ...listener, consumerVersionId });
  }
  await insertEvents(db, { items, baseUrl, time: now() });
  return subscribers.map(({ occasion }) => occasion);
}

/** One result can answer several versions with the same pact, and each of their commits waits for its status. */
async function consumerVersionsOf(db: Db, news: News): Promise<Set<number | undefined>> {
  const { consumerId, consumerVersionId, contractId, sharedBy = [] } = news;
  if (sharedBy.length < 2 || consumerId === undefined || contractId === undefined) return new Set([consumerVersionId]);
  const sharing = await db
    .selectFrom('versions as v')
    .innerJoin('publications as pu', 'pu.version_id', 'v.id')
    .select('v.id')
    .where((eb) => eb.and({ 'v.pacticipant_id': consumerId, 'pu.contract_id': contractId }))
    .where('v.number', 'in', sharedBy)
    .execute();
  return new Set([consumerVersionId, ...sharing.map(({ id }) => id)]);
}
