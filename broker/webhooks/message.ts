import type { Selectable } from 'kysely';
import type { Tables } from '../db/tables.js';
import type { Placeholders } from './model.js';

export type OutboxEvent = Selectable<Tables['webhook_events']>;

/** One request that an event calls for, and the contract whose `triggered-webhooks` list it. */
export interface Message {
  readonly contractId: number | null;
  readonly consumerVersionId: number;
  readonly placeholders: Placeholders;
}
