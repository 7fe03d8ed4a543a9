import type { Schema } from '../../model.js';
import type { Difference } from '../difference.js';
import type { Pair } from '../side.js';
import type { Step } from '../target.js';
import { compareSchemas, giveUp } from './compare-schemas.js';
import { isLink, type Mode } from './comparison.js';
import { effortMeter } from './effort.js';
import type { Same } from './sameness.js';

/** Two schemas that differ somewhere, compared in one mode. */
export interface Node extends Pair<Schema> {
  readonly mode: Mode;
  differences: readonly Difference[];
  edges: readonly { readonly steps: readonly Step[]; readonly to: Node }[];
  isDoubtful: boolean;
}

/** Merging `allOf` through recursion can make exponentially many pairs. Those past this number are undecided. */
const MAX_NODES = 200_000;

/** Compares each pair of schemas once in each mode, however many endpoints and fields share it. */
export class SchemaGraph {
  readonly nodes: Node[] = [];
  private readonly known = new Map<Schema, Map<Schema, Node[]>>();
  private readonly spend = effortMeter();
  private filled = 0;

  constructor(private readonly same: Same) {}

  /** Undefined when the two are the same. */
  compare(schemas: Pair<Schema>, mode: Mode): Node | undefined {
    const root = this.nodeOf(schemas, mode);
    for (let node = this.nodes[this.filled]; node; node = this.nodes[++this.filled]) this.fill(node);
    return root;
  }

  private nodeOf({ before, after }: Pair<Schema>, mode: Mode): Node | undefined {
    if (this.same(before, after)) return undefined;
    const partners = this.known.get(before) ?? new Map<Schema, Node[]>();
    const nodes = partners.get(after) ?? [];
    const found = nodes.find(
      ({ mode: { side, medium, isPartial } }) =>
        side === mode.side && medium === mode.medium && isPartial === mode.isPartial,
    );
    if (found) return found;
    const node = { before, after, mode, differences: [], edges: [], isDoubtful: false };
    this.known.set(before, partners.set(after, [...nodes, node]));
    this.nodes.push(node);
    return node;
  }

  private fill(node: Node): void {
    const { mode } = node;
    const { outcomes, isDoubtful } =
      this.filled < MAX_NODES ? compareSchemas(node, { ...mode, same: this.same, spend: this.spend }) : giveUp(node);
    node.isDoubtful = isDoubtful;
    // A keyword that applies to values of every type is found once for each.
    node.differences = distinct(
      outcomes.flatMap((outcome) => (isLink(outcome) ? [] : outcome)),
      (one) => JSON.stringify(one),
    );
    const edges = outcomes.filter(isLink).flatMap((link) => {
      const to = this.nodeOf(link, { ...mode, isPartial: link.isPartial ?? mode.isPartial });
      return to ? { steps: link.steps, to } : [];
    });
    const numbers = new Map(edges.map(({ to }, index) => [to, index]));
    node.edges = distinct(edges, ({ steps, to }) => JSON.stringify([numbers.get(to), steps]));
  }
}

const distinct = <T>(items: readonly T[], keyOf: (item: T) => string): readonly T[] =>
  items.length < 2 ? items : [...new Map(items.map((item) => [keyOf(item), item])).values()];
