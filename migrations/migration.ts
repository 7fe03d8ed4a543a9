import type { Kysely } from 'kysely';

export type Engine = 'sqlite' | 'postgres';

/** Runs inside a transaction. Once released, a migration never changes. */
export interface Migration {
  readonly name: string;
  readonly up: (schema: Kysely<unknown>['schema'], engine: Engine) => Promise<void>;
}
