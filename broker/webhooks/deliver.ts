import { sql, type Selectable } from 'kysely';
import { fromJsonText } from '../db/json.js';
import type { Tables } from '../db/tables.js';
import type { Call } from '../http/route.js';
import { attempt, type Attempt } from './attempt.js';
import { listWebhooks } from './queries.js';
import { secondsFromNow } from './queues.js';

export type Delivery = Selectable<Tables['webhook_deliveries']>;

const switchedOff = 'Not sent. The webhook has been disabled.';

/** Makes one attempt with the webhook as it is now, so that correcting it also corrects its retries. */
export async function deliver(
  { db, settings, log }: Pick<Call, 'db' | 'settings' | 'log'>,
  delivery: Delivery,
): Promise<void> {
  const { uuid: id, attempts, event_name: event } = delivery;
  const [webhook] = await listWebhooks(db, { id: delivery.webhook_id });
  if (webhook === undefined) return;
  const placeholders = fromJsonText(delivery.placeholders);
  const letter = { id, template: fromJsonText(webhook.request), signingKey: webhook.signing_key, placeholders };
  const made: Attempt = webhook.enabled
    ? await attempt(letter, settings)
    : { success: false, outcome: 'refused', summary: switchedOff, log: `${switchedOff}\n` };

  const wait = made.success || made.outcome === 'refused' ? undefined : settings.webhookRetrySeconds[attempts];
  const status = made.success ? 'success' : wait === undefined ? 'failure' : 'retrying';
  const next = { success: 'Delivered.', failure: 'Given up.', retrying: `Next attempt in ${wait ?? 0} s.` }[status];
  await db
    .updateTable('webhook_deliveries')
    .set({
      status,
      attempts: attempts + 1,
      log: sql`log || ${`${attempts > 0 ? '\n' : ''}Attempt ${attempts + 1}\n${made.log}${next}\n`}`,
      due_at: wait === undefined ? null : secondsFromNow(wait),
    })
    .where('uuid', '=', id)
    .where('status', '!=', 'success')
    .execute();
  const fields = { webhook: webhook.uuid, delivery: id, event, attempt: attempts + 1, status, outcome: made.summary };
  if (made.success) log.info(fields, 'webhook delivered');
  else log.warn(fields, 'webhook not delivered');
}
