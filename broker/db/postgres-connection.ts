import { CompiledQuery, type DatabaseConnection, type QueryResult } from 'kysely';
import pg from 'pg';
import type { Activity } from './activity.js';
import { mayWait, preparedName } from './statement.js';

/**
 * A round trip costs more than a small statement does. So within a transaction, a statement whose result nobody reads
 * travels with the next one, which also fails if it does.
 */
export class Connection implements DatabaseConnection {
  /** Whether it failed in a way that leaves its state unknown. */
  isBroken = false;
  #transaction: { begin?: CompiledQuery; held: CompiledQuery[] } | undefined;

  constructor(
    readonly client: pg.PoolClient,
    private readonly activity: Activity,
  ) {
    client.on('error', () => (this.isBroken = true));
  }

  begin(isolationLevel: string): void {
    this.#transaction = { begin: CompiledQuery.raw(`begin isolation level ${isolationLevel}`), held: [] };
  }

  async commit(): Promise<void> {
    await this.executeQuery(CompiledQuery.raw('commit'));
    this.#transaction = undefined;
  }

  async rollBack(): Promise<void> {
    const hasBegun = this.#transaction?.begin === undefined;
    this.#transaction = undefined;
    if (hasBegun && !this.isBroken) await this.#send(CompiledQuery.raw('rollback'));
  }

  async executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    const transaction = this.#transaction;
    if (transaction === undefined) return this.#send(query);
    const { begin, held } = transaction;
    transaction.begin = undefined;
    // Only a read may travel with BEGIN: if that failed, a write would be committed by itself.
    if (begin !== undefined && query.sql.startsWith('select')) held.push(begin);
    else if (begin !== undefined) await this.#send(begin);
    if (mayWait(query)) {
      held.push(query);
      return { rows: [] };
    }
    const { stream } = this.client.connection;
    stream.cork();
    const earlier = held.splice(0).map((each) => this.#send(each));
    const answer = this.#send<Row>(query);
    stream.uncork();
    // The first failure is the cause of the others.
    for (const outcome of await Promise.allSettled([...earlier, answer])) {
      if (outcome.status === 'rejected') throw outcome.reason;
    }
    return answer;
  }

  streamQuery(): never {
    throw new Error('Read in pages: a stream would hold a connection.');
  }

  async #send<Row>({ sql, parameters }: CompiledQuery): Promise<QueryResult<Row>> {
    this.activity.statements += 1;
    try {
      const result = await this.client.query<never>({ name: preparedName(sql), text: sql, values: [...parameters] });
      // PostgreSQL answers the COMMIT of a failed transaction with ROLLBACK, and no error.
      if (sql === 'commit' && result.command !== 'COMMIT')
        throw new Error('The transaction had failed, and was rolled back.');
      return { rows: result.rows, numAffectedRows: BigInt(result.rowCount ?? 0) };
    } catch (error) {
      this.isBroken ||= !(error instanceof pg.DatabaseError) || error.severity !== 'ERROR';
      throw error;
    }
  }
}
