import type { Db } from '../db/tables.js';
import type { Announce } from '../events.js';
import type { Call } from '../http/route.js';
import { readHostRule } from './allowlist.js';
import { deliver, type Delivery } from './deliver.js';
import { enqueue, newsOf, type News } from './enqueue.js';
import { expand } from './expand.js';
import type { OutboxEvent } from './message.js';
import { Poller } from './poller.js';
import { queueOf } from './queues.js';

const EVENTS_AT_ONCE = 4;
const DELIVERIES_AT_ONCE = 32;

/** Takes events in with their evidence, and sends the webhooks afterwards. Every replica runs one on the same tables. */
export class Outbox {
  readonly #events: Poller<OutboxEvent>;
  readonly #deliveries: Poller<Delivery>;

  constructor(private readonly parts: Pick<Call, 'db' | 'analyst' | 'settings' | 'log'>) {
    const { db, settings, log } = parts;
    const lease = settings.webhookTimeoutSeconds * 2;
    const onError = (error: unknown): void =>
      log.error({ err: error }, 'webhooks are held up, and will be tried again');
    const send = (delivery: Delivery): Promise<void> => deliver(parts, delivery);
    const prepare = (event: OutboxEvent): Promise<void> => expand(parts, event).then(() => this.#deliveries.wake());
    this.#deliveries = new Poller(queueOf(db, 'webhook_deliveries', lease), DELIVERIES_AT_ONCE, send, onError);
    this.#events = new Poller(queueOf(db, 'webhook_events', lease), EVENTS_AT_ONCE, prepare, onError);
  }

  readonly announce: Announce = async (transaction, events, baseUrl) => {
    await this.add(transaction, events.flatMap(newsOf), baseUrl);
  };

  /** As `enqueue`. */
  async add(transaction: Db, news: readonly News[], baseUrl: string): Promise<News[]> {
    const added = await enqueue(transaction, news, baseUrl);
    if (added.length > 0) this.#events.wake();
    return added;
  }

  /** Refuses a host list that cannot be read, and takes up what an earlier process left. */
  async start(): Promise<void> {
    this.parts.settings.webhookHosts.forEach(readHostRule);
    await this.#events.start();
    await this.#deliveries.start();
  }

  async close(): Promise<void> {
    await Promise.all([this.#events.stop(), this.#deliveries.stop()]);
  }
}
