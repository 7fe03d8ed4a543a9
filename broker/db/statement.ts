import { sql, type Compilable, type CompiledQuery, type RawBuilder } from 'kysely';
import type { Db } from './tables.js';

/** Stands for one of a statement's values while it is built. */
export type Arguments<Values> = <Name extends keyof Values & string>(
  name: Name,
) => RawBuilder<Exclude<Values[Name], undefined>>;

export type Statement<Values, Row> = (db: Db, values: Values) => Promise<Row[]>;

class Placeholder {
  constructor(readonly name: string) {}
}

const names = new Map<string, string>();

/** The name under which a driver keeps this SQL prepared, if `statement` made it. */
export const preparedName = (text: string): string | undefined => names.get(text);

/** Whether it is a prepared insert that returns nothing, so that a driver need not run it before the next statement. */
export function mayWait({ sql: text, query }: CompiledQuery): boolean {
  return query.kind === 'InsertQueryNode' && query.returning === undefined && names.has(text);
}

/**
 * A query for a hot path. It is built and planned once, which takes longer than running it.
 * A value that is a list goes to the database as JSON, for `listed`.
 */
export function statement<Values extends object, Row>(
  build: (db: Db, argument: Arguments<Values>) => Compilable<Row>,
): Statement<Values, Row> {
  const compiledFor = new WeakMap<object, CompiledQuery<Row>>();
  return async (db, values) => {
    const { adapter } = db.getExecutor();
    let compiled = compiledFor.get(adapter);
    if (compiled === undefined) {
      compiled = build(db, (name) => sql`${new Placeholder(name)}`).compile();
      compiledFor.set(adapter, compiled);
      if (!names.has(compiled.sql)) names.set(compiled.sql, `troth_${names.size}`);
    }
    const parameters = compiled.parameters.map((each) => (each instanceof Placeholder ? valueOf(values, each) : each));
    return (await db.executeQuery<Row>({ ...compiled, parameters })).rows;
  };
}

function valueOf(values: object, { name }: Placeholder): unknown {
  const value: unknown = Reflect.get(values, name);
  return Array.isArray(value) ? JSON.stringify(value) : (value ?? null);
}

/** One statement for each shape that a query can take. A shape holds switches, never users' values. */
export function byShape<Shape, Made>(make: (shape: Shape) => Made): (shape: Shape) => Made {
  const made = new Map<string, Made>();
  return (shape) => {
    const key = JSON.stringify(shape);
    const found = made.get(key) ?? make(shape);
    made.set(key, found);
    return found;
  };
}

/** The row of a statement that always gives one. */
export function onlyRow<Row>([row]: readonly Row[]): Row {
  if (row === undefined) throw new Error('A statement that must give a row gave none.');
  return row;
}
