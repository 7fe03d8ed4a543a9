import type { Logger } from 'pino';
import type { Database } from './db/open.js';
import type { Announce } from './events.js';
import type { Metrics } from './observability/metrics.js';
import type { Settings } from './settings/settings.js';
import type { Analyst } from './specs/analyst.js';
import type { Outbox } from './webhooks/outbox.js';

/** What `start.ts` builds once, and every request uses. */
export interface Parts {
  readonly settings: Settings;
  readonly database: Database;
  readonly log: Logger;
  readonly metrics: Metrics;
  readonly analyst: Analyst;
  readonly outbox: Outbox;
  readonly announce: Announce;
}
