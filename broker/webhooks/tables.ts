import type { Generated } from 'kysely';
import type { SpecKind } from '../../contracts/findings.js';
import type { Time } from '../db/clock.js';
import type { JsonText } from '../db/json.js';
import type { Flag } from '../db/tables.js';
import type { EventName, Placeholders, RequestTemplate } from './model.js';

/** A row goes with the evidence that it tells of. */
export interface Queued {
  id: Generated<number>;
  webhook_id: number;
  event_name: EventName;
  contract_id: number | null;
  consumer_version_id: number | null;
  verification_id: number | null;
  created_at: Time;
}

export interface WebhookTables {
  webhooks: {
    id: Generated<number>;
    uuid: string;
    description: string | null;
    enabled: Flag;
    /** With neither an id nor a label, it is for every consumer, or every provider. */
    consumer_id: number | null;
    consumer_label: string | null;
    provider_id: number | null;
    provider_label: string | null;
    events: JsonText<EventName[]>;
    /** Holds secrets. */
    request: JsonText<RequestTemplate>;
    /** A secret, made by `newSigningKey`. */
    signing_key: string;
    created_at: Time;
    updated_at: Time;
  };
  /** The outbox. Each row is written with its evidence, and later replaced by any number of deliveries. */
  webhook_events: Queued & {
    provider_version_id: number | null;
    spec_kind: SpecKind | null;
    base_url: string;
    due_at: Time;
  };
  webhook_deliveries: Queued & {
    uuid: string;
    placeholders: JsonText<Placeholders>;
    status: 'not_run' | 'retrying' | 'success' | 'failure';
    attempts: number;
    log: string;
    /** Null once it has succeeded, or failed for good. */
    due_at: Time | null;
  };
}
