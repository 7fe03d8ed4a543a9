import type { Queue } from './queues.js';

/** A wake comes before its transaction commits, so the pauses after one start short and double. */
const SHORTEST_PAUSE_MS = 20;
/** How long work that another replica left can go unnoticed. */
const LONGEST_PAUSE_MS = 10_000;

/** Works through a queue in the database, several rows at a time. */
export class Poller<Row extends { id: number; created_at: string }> {
  readonly #working = new Map<string, Promise<void>>();
  #pause = SHORTEST_PAUSE_MS;
  #timer: { handle: NodeJS.Timeout; at: number } | undefined;
  #rounds = Promise.resolve();
  #isStopped = false;

  constructor(
    private readonly queue: Queue<Row>,
    private readonly width: number,
    private readonly work: (row: Row) => Promise<void>,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** Looks once, and from then on whenever something falls due. */
  start(): Promise<void> {
    this.#pause = LONGEST_PAUSE_MS;
    return (this.#rounds = this.#round());
  }

  wake(): void {
    this.#pause = SHORTEST_PAUSE_MS;
    this.#lookWithin(SHORTEST_PAUSE_MS);
  }

  /** Finishes what it has taken. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    clearTimeout(this.#timer?.handle);
    await this.#rounds;
    await Promise.all(this.#working.values());
  }

  #lookWithin(milliseconds: number): void {
    const at = performance.now() + milliseconds;
    if (this.#isStopped || (this.#timer !== undefined && this.#timer.at <= at)) return;
    clearTimeout(this.#timer?.handle);
    const handle = setTimeout(() => {
      this.#timer = undefined;
      this.#rounds = this.#rounds.then(() => this.#round());
    }, milliseconds);
    this.#timer = { handle: handle.unref(), at };
  }

  async #round(): Promise<void> {
    const room = this.width - this.#working.size;
    if (this.#isStopped || room === 0) return;
    this.#pause = Math.min(this.#pause * 2, LONGEST_PAUSE_MS);
    try {
      const due = await this.queue.nextDue();
      const wait = due === undefined ? Infinity : Date.parse(due) - Date.now();
      if (wait <= 0) for (const row of await this.queue.claim(room)) this.#take(row);
      this.#lookWithin(Math.min(this.#pause, Math.max(wait, SHORTEST_PAUSE_MS)));
    } catch (error) {
      this.onError(error);
      this.#lookWithin(Math.max(this.#pause, 1000));
    }
  }

  /** A row that outlasts its lease here is claimed again, which only renews the lease. */
  #take(row: Row): void {
    const key = `${row.id} ${row.created_at}`;
    if (this.#working.has(key)) return;
    const done = this.work(row)
      .catch(this.onError)
      .finally(() => {
        this.#working.delete(key);
        this.#lookWithin(SHORTEST_PAUSE_MS);
      });
    this.#working.set(key, done);
  }
}
