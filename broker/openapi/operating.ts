import type { SchemaObject } from 'ajv';
import { eventNames } from '../webhooks/model.js';
import { anything, count, listOf, mapOf, oneOfTexts, record, ref, resource, text, time, yesOrNo } from './shapes.js';

const scope = record({ 'name?': text, 'label?': text });
const eventName = oneOfTexts(...eventNames);

/** The replies about webhooks and housekeeping. */
export const operating: Readonly<Record<string, SchemaObject>> = {
  Webhook: resource({
    uuid: text,
    description: text,
    'consumer?': scope,
    'provider?': scope,
    enabled: yesOrNo,
    request: record({
      method: text,
      url: text,
      headers: mapOf(text),
      'body?': anything,
      'username?': text,
      'password?': text,
    }),
    events: listOf(record({ name: eventName })),
    publicKey: text,
    createdAt: time,
    updatedAt: time,
    'notices?': listOf(ref('Notice')),
  }),
  WebhookTest: resource({ success: yesOrNo, 'error?': record({ message: text }), logs: text }),
  Delivery: resource({
    uuid: text,
    name: text,
    status: oneOfTexts('not_run', 'retrying', 'success', 'failure'),
    attemptsMade: count,
    attemptsRemaining: count,
    eventName,
    triggeredAt: time,
  }),
  Triggered: record({ owed: count, triggered: count, notices: listOf(ref('Notice')) }),

  Imported: record({ imported: mapOf(count), alreadyThere: count, warnings: listOf(text) }),
  Cleaned: record({
    dryRun: yesOrNo,
    removed: record({ versions: count, contracts: count, specs: count, analyses: count }),
    pacticipants: listOf(record({ name: text, versions: count })),
  }),
};
