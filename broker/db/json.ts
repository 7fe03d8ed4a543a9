import {
  expressionBuilder,
  sql,
  type AliasedExpression,
  type Expression,
  type ExpressionWrapper,
  type RawBuilder,
} from 'kysely';

// The SQL here uses SQLite's function names, and `postgres.ts` translates them.

/** JSON that the broker or its database wrote, so that its shape is known. */
export type JsonText<T> = string & { readonly holds?: T };

export const fromJsonText: <T>(text: JsonText<T>) => T = JSON.parse;
export const toJsonText: <T>(value: T) => JsonText<T> = JSON.stringify;

const { fn } = expressionBuilder();

type Fields<Row> = { readonly [Name in keyof Row]: Expression<Row[Name]> };

/** An aggregate of all the rows of a subquery, in no order. It lets one statement fetch a tree. */
export function jsonRows<Row>(fields: Fields<Row>): ExpressionWrapper<unknown, never, JsonText<Row[]>> {
  const members = Object.entries<Expression<unknown>>(fields).flatMap(([name, value]) => [sql.lit(name), value]);
  return fn('coalesce', [fn('json_group_array', [fn('json_object', members)]), sql.lit('[]')]);
}

/** A list as a table, with one parameter however long it is. Each item is an object; see `textIn` and `numberIn`. */
export function listed<Alias extends string>(
  list: Expression<readonly object[]> | readonly object[],
  alias: Alias,
): AliasedExpression<{ value: unknown }, Alias> {
  const parameter = 'toOperationNode' in list ? list : sql.val(JSON.stringify(list));
  return fn<{ value: unknown }>('json_each', [parameter]).as(alias);
}

export function textIn<Text extends string | null = string>(alias: string, field: string): RawBuilder<Text> {
  return sql<Text>`(${sql.ref(`${alias}.value`)} ->> ${sql.lit(field)})`;
}

export function numberIn(alias: string, field: string): RawBuilder<number> {
  return sql<number>`cast(${textIn(alias, field)} as bigint)`;
}
