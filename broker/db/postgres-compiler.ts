import {
  AliasNode,
  FunctionNode,
  PostgresQueryCompiler,
  SelectQueryNode,
  type JoinNode,
  type OperationNode,
} from 'kysely';

const functionNames: Readonly<Record<string, string>> = {
  json_each: 'json_array_elements',
  json_group_array: 'json_agg',
  json_object: 'json_build_object',
};

/** Writes PostgreSQL for queries that are built in SQLite's terms. */
export class TranslatingCompiler extends PostgresQueryCompiler {
  protected override visitFunction(node: FunctionNode): void {
    super.visitFunction({ ...node, func: functionNames[node.func] ?? node.func });
  }

  /**
   * PostgreSQL takes any list for a hundred items, and so would scan a table that was small when it planned.
   * A subquery with an offset is run as it stands, once for each item.
   */
  protected override visitJoin(node: JoinNode): void {
    const { joinType, table, on } = node;
    if (joinType !== 'InnerJoin' || on === undefined || !followsList(this.parentNode, node)) {
      super.visitJoin(node);
      return;
    }
    this.append('cross join lateral (select * from ');
    this.visitNode(table);
    this.append(' where ');
    this.visitNode(on.on);
    this.append(' offset 0) as ');
    this.visitNode(AliasNode.is(table) ? table.alias : table);
  }
}

function followsList(query: OperationNode | undefined, join: JoinNode): boolean {
  if (query === undefined || !SelectQueryNode.is(query) || query.joins?.[0] !== join) return false;
  return query.from?.froms.some((from) => AliasNode.is(from) && FunctionNode.is(from.node)) ?? false;
}
