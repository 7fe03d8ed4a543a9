import { ENGINE_VERSION } from '../../contracts/analysis/engine-version.js';
import type { Change, ContractKind, InteractionCheck, SpecKind, Usage } from '../../contracts/findings.js';
import { InputError } from '../../contracts/input-error.js';
import { now } from '../db/clock.js';
import { fromJsonText, listed, textIn } from '../db/json.js';
import { statement, type Arguments } from '../db/statement.js';
import type { Db } from '../db/tables.js';
import type { Contract, Spec } from '../gate/evidence.js';
import { contentOf } from '../pacts/queries.js';
import type { Settings } from '../settings/settings.js';
import { specContent } from './queries.js';
import type { Task, TaskOutcome, Text } from './tasks.js';
import { Workers } from './workers.js';

type SpecKey = Pick<Spec, 'kind' | 'hash'>;
type ContractKey = Pick<Contract, 'id' | 'kind' | 'hash'>;

export type Analysis<Result> = { readonly result: Result } | { readonly problem: string };

interface Job {
  /** The task's name, and the hashes that its result follows from. */
  readonly key: readonly string[];
  readonly task: () => Promise<Task>;
}

const stored = statement((db, argument: Arguments<{ keys: { key: string }[] }>) =>
  db
    .selectFrom(listed(argument('keys'), 'asked'))
    .innerJoin('analyses', (join) => join.on('analyses.key', '=', textIn('asked', 'key')))
    .select(['analyses.key', 'analyses.result']),
);

/** How long a job that failed is not tried again, so that polling pipelines cannot keep the threads busy with it. */
const FAILURE_MEMORY_MS = 60_000;

/**
 * Works out what follows from content: once, in a worker thread, and for every replica. Each method takes a list,
 * looks it up with one statement, and answers with each item and its analysis.
 */
export class Analyst {
  readonly workers: Workers;
  readonly #running = new Map<string, Promise<TaskOutcome>>();

  constructor(
    private readonly db: Db,
    settings: Settings,
  ) {
    this.workers = new Workers(settings);
  }

  /** Gives its warnings, or throws an `InputError`. */
  async readSpec(spec: Text<SpecKind>): Promise<string[]> {
    return resultOrThrow(await this.workers.run(() => Promise.resolve({ name: 'read-spec', spec })));
  }

  async readOperations(text: string, source: string): Promise<void> {
    const contract = { kind: 'graphql-operations', hash: '', text, source } as const;
    resultOrThrow(await this.workers.run(() => Promise.resolve({ name: 'read-contract', contract })));
  }

  diffs<Item extends { before: SpecKey; after: SpecKey }>(
    items: readonly Item[],
  ): Promise<(Item & Analysis<Change[]>)[]> {
    return this.#all(items, ({ before, after }) => ({
      key: ['diff', before.hash, after.hash],
      task: async () => ({
        name: 'diff',
        before: await this.#spec(before),
        after: await this.#spec(after),
        today: now().slice(0, 10),
      }),
    }));
  }

  checks<Item extends { contract: ContractKey; spec: SpecKey }>(
    items: readonly Item[],
  ): Promise<(Item & Analysis<InteractionCheck[]>)[]> {
    return this.#all(items, (item) => this.#against('check', item));
  }

  /** `changes` are those from `before` to `after` that are not safe, as `diffs` gave them. */
  usages<Item extends { contract: ContractKey; before: SpecKey; after: SpecKey; changes: readonly Change[] }>(
    items: readonly Item[],
  ): Promise<(Item & Analysis<Usage>)[]> {
    return this.#all(items, ({ contract, before, after, changes }) => ({
      key: ['usage', contract.hash, before.hash, after.hash],
      task: async () => ({
        name: 'usage',
        contract: await this.#contract(contract),
        before: await this.#spec(before),
        changes: JSON.stringify(changes),
      }),
    }));
  }

  /** A spec's endpoints, or its GraphQL fields. */
  locations<Item extends { spec: SpecKey }>(items: readonly Item[]): Promise<(Item & Analysis<string[]>)[]> {
    return this.#all(items, ({ spec }) => this.#about('locations', spec));
  }

  locationUsages<Item extends { contract: ContractKey; spec: SpecKey }>(
    items: readonly Item[],
  ): Promise<(Item & Analysis<Usage>)[]> {
    return this.#all(items, (item) => this.#against('location-usage', item));
  }

  renderings<Item extends { spec: SpecKey; format: 'sdl' | 'introspection' }>(
    items: readonly Item[],
  ): Promise<(Item & Analysis<string>)[]> {
    return this.#all(items, ({ spec, format }) => this.#about(format, spec));
  }

  close(): Promise<void> {
    return this.workers.close();
  }

  #about(name: 'locations' | 'sdl' | 'introspection', spec: SpecKey): Job {
    return { key: [name, spec.hash], task: async () => ({ name, spec: await this.#spec(spec) }) };
  }

  #against(name: 'check' | 'location-usage', { contract, spec }: { contract: ContractKey; spec: SpecKey }): Job {
    return {
      key: [name, contract.hash, spec.hash],
      task: async () => ({ name, contract: await this.#contract(contract), spec: await this.#spec(spec) }),
    };
  }

  async #spec({ kind, hash }: SpecKey): Promise<Text<SpecKind>> {
    return { kind, hash, text: await specContent(this.db, hash), source: 'The spec' };
  }

  async #contract({ id, kind, hash }: ContractKey): Promise<Text<ContractKind>> {
    return { kind, hash, text: await contentOf(this.db, id), source: 'The contract' };
  }

  async #all<Item, Result>(items: readonly Item[], jobOf: (item: Item) => Job): Promise<(Item & Analysis<Result>)[]> {
    if (items.length === 0) return [];
    const jobs = items.map((item) => {
      const { key, task } = jobOf(item);
      return { item, task, key: [ENGINE_VERSION, ...key].join(' ') };
    });
    const rows = await stored(this.db, { keys: [...new Set(jobs.map(({ key }) => key))].map((key) => ({ key })) });
    const known = new Map(rows.map(({ key, result }) => [key, analysisOf<Result>({ json: result })]));
    return Promise.all(
      jobs.map(async ({ item, key, task }) => ({
        ...item,
        ...(known.get(key) ?? analysisOf<Result>(await this.#once(key, task))),
      })),
    );
  }

  #once(key: string, task: () => Promise<Task>): Promise<TaskOutcome> {
    const running = this.#running.get(key) ?? this.#compute(key, task);
    this.#running.set(key, running);
    return running;
  }

  async #compute(key: string, task: () => Promise<Task>): Promise<TaskOutcome> {
    let remembered = 0;
    try {
      const outcome = await this.workers.run(task);
      if ('problem' in outcome) remembered = FAILURE_MEMORY_MS;
      else {
        const row = { key, result: outcome.json, created_at: now() };
        await this.db
          .insertInto('analyses')
          .values(row)
          .onConflict((conflict) => conflict.doNothing())
          .execute();
      }
      return outcome;
    } finally {
      setTimeout(() => this.#running.delete(key), remembered).unref();
    }
  }
}

function analysisOf<Result>(outcome: TaskOutcome): Analysis<Result> {
  return 'json' in outcome ? { result: fromJsonText<Result>(outcome.json) } : outcome;
}

function resultOrThrow(outcome: TaskOutcome): string[] {
  if ('problem' in outcome) throw new InputError(outcome.problem);
  return fromJsonText<string[]>(outcome.json);
}
