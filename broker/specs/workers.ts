import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import { codeOf, messageOf } from '../../contracts/input-error.js';
import type { Settings } from '../settings/settings.js';
import type { Task, TaskOutcome } from './tasks.js';

/** Runs tasks in threads, which start when there is work and end when there has been none for a while. */
export class Workers {
  readonly capacity = Math.min(4, Math.max(2, availableParallelism() - 1));
  busy = 0;
  readonly #queue: (() => void)[] = [];
  #pool: Promise<Piscina<Task, TaskOutcome>> | undefined;

  constructor(private readonly limits: Pick<Settings, 'analysisSeconds' | 'analysisMegabytes'>) {}

  get waiting(): number {
    return this.#queue.length;
  }

  /** A task is made only when its turn has come, so that the queue holds no documents and uses none of its time. */
  async run(makeTask: () => Promise<Task>): Promise<TaskOutcome> {
    if (this.busy < this.capacity) this.busy += 1;
    else await new Promise<void>((resume) => this.#queue.push(resume));
    try {
      return await this.#runNow(await makeTask());
    } finally {
      const next = this.#queue.shift();
      if (next === undefined) this.busy -= 1;
      else next();
    }
  }

  async #runNow(task: Task): Promise<TaskOutcome> {
    const { analysisSeconds: seconds, analysisMegabytes: megabytes } = this.limits;
    const pool = await (this.#pool ??= this.#start());
    const signal = AbortSignal.timeout(seconds * 1000);
    try {
      return await pool.run(task, { signal });
    } catch (error) {
      if (signal.aborted)
        return { problem: `The work took longer than the limit of ${seconds} seconds (TROTH_ANALYSIS_SECONDS).` };
      if (codeOf(error) !== 'ERR_WORKER_OUT_OF_MEMORY') return { problem: `The work failed: ${messageOf(error)}.` };
      return { problem: `The work needed more than the limit of ${megabytes} MB (TROTH_ANALYSIS_MEGABYTES).` };
    }
  }

  async #start(): Promise<Piscina<Task, TaskOutcome>> {
    const { Piscina } = await import('piscina');
    const pool = new Piscina<Task, TaskOutcome>({
      filename: createRequire(import.meta.url).resolve('#analysis-worker'),
      minThreads: 0,
      maxThreads: this.capacity,
      idleTimeout: 30_000,
      resourceLimits: { maxOldGenerationSizeMb: this.limits.analysisMegabytes },
    });
    // A thread that dies while it has a task fails that task. One that dies while idle is replaced when needed.
    return pool.on('error', () => undefined);
  }

  async close(): Promise<void> {
    await (await this.#pool)?.destroy();
  }
}
