import { setTimeout } from 'node:timers/promises';
import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Database } from '../db/open.js';
import type { Workers } from '../specs/workers.js';
import { webhookBacklog } from '../webhooks/queues.js';

const buckets = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.25, 1, 5, 30];

/** What this process has done since it started. Labels hold routes' patterns, never users' names. */
export class Metrics {
  readonly #registry = new Registry();
  readonly #requests = new Counter({
    name: 'troth_http_requests_total',
    help: 'Requests answered.',
    labelNames: ['method', 'route', 'status'],
    registers: [this.#registry],
  });
  readonly #durations = new Histogram({
    name: 'troth_http_request_duration_seconds',
    help: 'Time from the arrival of a request to its reply.',
    labelNames: ['method', 'route'],
    buckets,
    registers: [this.#registry],
  });
  readonly #verdicts = new Counter({
    name: 'troth_verdicts_total',
    help: 'Answers to can-i-deploy and matrix questions.',
    labelNames: ['verdict'],
    registers: [this.#registry],
  });

  constructor({ activity, db }: Database, workers: Workers) {
    for (const verdict of ['yes', 'no', 'unknown']) this.#verdicts.inc({ verdict }, 0);
    this.#total('troth_database_statements_total', 'SQL statements run.', () => activity.statements);
    this.#level('troth_database_connections_busy', 'Connections in use.', () => activity.busy);
    this.#level('troth_database_connections_waiting', 'Callers that wait for a connection.', () => activity.waiting);
    this.#level('troth_database_connections_capacity', 'The most connections.', () => activity.capacity);
    this.#level('troth_workers_busy', 'Threads that run a diff or a static check.', () => workers.busy);
    this.#level('troth_workers_waiting', 'Diffs and static checks that wait for a thread.', () => workers.waiting);
    this.#level('troth_workers_capacity', 'The most threads.', () => workers.capacity);
    // The other metrics matter most while the database is away.
    const backlog = (): Promise<number> =>
      Promise.race([webhookBacklog(db), setTimeout(1000, NaN, { ref: false })]).catch(() => NaN);
    this.#level('troth_webhook_backlog', 'Webhook events and deliveries that are not finished.', backlog);
    this.#level('process_resident_memory_bytes', 'Resident memory.', () => process.memoryUsage.rss());
    this.#total('process_cpu_seconds_total', 'User and system CPU time.', () => {
      const { user, system } = process.cpuUsage();
      return (user + system) / 1e6;
    });
  }

  countRequest(method: string, route: string, status: number, seconds: number): void {
    this.#requests.inc({ method, route, status });
    this.#durations.observe({ method, route }, seconds);
  }

  countVerdict(deployable: boolean | null): void {
    this.#verdicts.inc({ verdict: deployable === null ? 'unknown' : deployable ? 'yes' : 'no' });
  }

  /** In Prometheus's text format. */
  text(): Promise<string> {
    return this.#registry.metrics();
  }

  #level(name: string, help: string, read: () => number | Promise<number>): void {
    const collect = async (): Promise<void> => gauge.set(await read());
    const gauge: Gauge = new Gauge({ name, help, registers: [this.#registry], collect });
  }

  #total(name: string, help: string, read: () => number): void {
    const counter: Counter = new Counter({
      name,
      help,
      registers: [this.#registry],
      collect() {
        counter.reset();
        counter.inc(read());
      },
    });
  }
}
