import type { Selectable } from 'kysely';
import type { Db, Tables } from '../db/tables.js';
import { notFound } from '../http/problem.js';

export interface Webhook extends Selectable<Tables['webhooks']> {
  readonly consumer: string | null;
  readonly provider: string | null;
}

type Filter = Partial<Pick<Webhook, 'id' | 'uuid' | 'consumer_id' | 'provider_id'>>;

/** In the order of their creation. */
export function listWebhooks(db: Db, { id, uuid, consumer_id, provider_id }: Filter): Promise<Webhook[]> {
  return db
    .selectFrom('webhooks as w')
    .leftJoin('pacticipants as consumer', 'consumer.id', 'w.consumer_id')
    .leftJoin('pacticipants as provider', 'provider.id', 'w.provider_id')
    .selectAll('w')
    .select(['consumer.name as consumer', 'provider.name as provider'])
    .where((eb) => eb.and({ 'w.id': id, 'w.uuid': uuid, 'w.consumer_id': consumer_id, 'w.provider_id': provider_id }))
    .orderBy('w.id')
    .execute();
}

export async function requireWebhook(db: Db, uuid: string): Promise<Webhook> {
  const [webhook] = await listWebhooks(db, { uuid });
  if (webhook === undefined) throw notFound(`There is no webhook with the UUID ${uuid}. /webhooks lists them.`);
  return webhook;
}
