import { randomUUID } from 'node:crypto';
import { now } from '../db/clock.js';
import { fromJsonText, toJsonText } from '../db/json.js';
import type { Db } from '../db/tables.js';
import { transact } from '../db/transact.js';
import { Links } from '../http/links.js';
import type { Call } from '../http/route.js';
import { breakingMessages } from './breaking-messages.js';
import type { Message, OutboxEvent } from './message.js';
import { pactMessages } from './pact-messages.js';
import { listWebhooks } from './queries.js';
import { placeholdersIn } from './template.js';

/** Replaces an event with its deliveries. Should two replicas both get here, only one of them does. */
export async function expand(asker: Pick<Call, 'db' | 'analyst' | 'log'>, event: OutboxEvent): Promise<void> {
  const { db } = asker;
  const { id, webhook_id, event_name, verification_id, created_at } = event;
  const links = new Links(event.base_url);
  const messages = await forEachDeployed(
    db,
    event,
    event_name === 'breaking_change_published'
      ? await breakingMessages({ ...asker, links }, event)
      : await pactMessages(db, links, event),
  );
  await transact(db, async (transaction) => {
    // SQLite gives the id of a deleted row to the next one.
    const { numDeletedRows } = await transaction
      .deleteFrom('webhook_events')
      .where((eb) => eb.and({ id, created_at }))
      .executeTakeFirstOrThrow();
    if (numDeletedRows === 0n) return;
    for (const { contractId, consumerVersionId, placeholders } of messages) {
      await transaction
        .insertInto('webhook_deliveries')
        .values({
          uuid: randomUUID(),
          webhook_id,
          event_name,
          contract_id: contractId,
          consumer_version_id: consumerVersionId,
          verification_id,
          placeholders: toJsonText({ ...placeholders, eventName: event_name }),
          status: 'not_run',
          attempts: 0,
          log: '',
          created_at,
          due_at: now(),
        })
        .execute();
    }
  });
}

/** A webhook that asks for the deployed version is sent once for each. */
async function forEachDeployed(db: Db, event: OutboxEvent, messages: readonly Message[]): Promise<readonly Message[]> {
  const provider = messages[0]?.placeholders.providerName;
  if (provider === undefined) return messages;
  const [webhook] = await listWebhooks(db, { id: event.webhook_id });
  if (!webhook || !placeholdersIn(fromJsonText(webhook.request)).has('currentlyDeployedProviderVersionNumber'))
    return messages;
  const numbers = await deployedVersionsOf(db, provider);
  const isPerVersion = event.event_name === 'contract_requiring_verification_published';
  return messages.flatMap(({ placeholders, ...message }) =>
    numbers
      .filter((number) => !isPerVersion || number === placeholders.providerVersionNumber)
      .map((number) => ({
        ...message,
        placeholders: { ...placeholders, currentlyDeployedProviderVersionNumber: number },
      })),
  );
}

export async function deployedVersionsOf(db: Db, provider: string): Promise<string[]> {
  const deployed = await db
    .selectFrom('pacticipants as p')
    .innerJoin('deployments as d', 'd.pacticipant_id', 'p.id')
    .innerJoin('versions as v', 'v.id', 'd.version_id')
    .select('v.number')
    .where((eb) => eb.and({ 'p.name': provider, 'd.kind': 'deployment' }))
    .where('d.ended_at', 'is', null)
    .execute();
  return [...new Set(deployed.map(({ number }) => number))];
}
