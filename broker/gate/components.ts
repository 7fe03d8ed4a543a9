/**
 * The strongly connected components of a graph (Tarjan), each after every component that it needs.
 * Nodes that need nothing of each other keep their order.
 */
export function componentsOf<Node>(nodes: readonly Node[], needs: (node: Node) => Iterable<Node>): Node[][] {
  const order = new Map<Node, number>();
  const open: Node[] = [];
  const components: Node[][] = [];

  function visit(node: Node): number {
    const seen = order.get(node);
    if (seen !== undefined) return seen;
    const own = order.size;
    order.set(node, own);
    const height = open.push(node) - 1;
    let lowest = own;
    for (const next of needs(node)) lowest = Math.min(lowest, visit(next));
    if (lowest < own) return lowest;
    const component = open.splice(height);
    for (const member of component) order.set(member, Infinity);
    components.push(component);
    return Infinity;
  }

  nodes.forEach(visit);
  return components;
}
