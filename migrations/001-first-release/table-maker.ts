import {
  sql,
  type ColumnDefinitionBuilder,
  type CreateIndexBuilder,
  type CreateTableBuilder,
  type Kysely,
} from 'kysely';
import type { Engine } from '../migration.js';

type Table = CreateTableBuilder<string, string>;
type Column = (column: ColumnDefinitionBuilder) => ColumnDefinitionBuilder;

export const required: Column = (column) => column.notNull();

/** A row goes when the row that it belongs to goes. */
export function ownedBy(table: string): Column {
  return (column) => column.notNull().references(`${table}.id`).onDelete('cascade');
}

/** Starts tables and indexes in the way that suits each database. */
export class TableMaker {
  constructor(
    private readonly schema: Kysely<unknown>['schema'],
    private readonly engine: Engine,
  ) {}

  /** A table whose `id` rises in the order of creation. */
  numbered(name: string): Table {
    const table = this.schema.createTable(name);
    return this.engine === 'sqlite'
      ? table.addColumn('id', 'integer', (column) => column.primaryKey())
      : table.addColumn('id', 'bigint', (column) => column.primaryKey().generatedByDefaultAsIdentity());
  }

  /** A table of small rows with a natural key. SQLite keeps them in the key's own tree, which saves a page a write. */
  keyed(name: string, key: string[]): Table {
    const table: Table = this.schema.createTable(name);
    const keyed = table.addPrimaryKeyConstraint(`${name}_key`, key);
    return this.engine === 'sqlite' ? keyed.modifyEnd(sql`without rowid`) : keyed;
  }

  plain(name: string): Table {
    return this.schema.createTable(name);
  }

  index(table: string, purpose: string, columns: string[]): CreateIndexBuilder<string> {
    return this.schema.createIndex(`${table}_${purpose}`).on(table).columns(columns);
  }
}
