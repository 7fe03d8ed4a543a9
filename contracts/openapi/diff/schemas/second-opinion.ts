import type { Difference } from '../difference.js';
import { sidedRule } from '../rules.js';
import { mapPair, roles } from '../side.js';
import { fingerprint } from './fingerprint.js';
import type { Node } from './graph.js';
import type { SetDiffer } from './set-differ.js';
import { setSchemaOf } from './set-question.js';

const MAX_QUESTIONS = 200;
const MAX_UNANSWERED = 3;

/** Asks openapi-diff about the small schemas that the rules call breaking without being sure, and writes in its answers. */
export async function settleDoubts(nodes: readonly Node[]): Promise<void> {
  let differ: SetDiffer | undefined;
  let unanswered = 0;
  const answers = new Map<string, boolean | undefined>();
  try {
    for (const node of nodes.filter(({ isDoubtful }) => isDoubtful)) {
      const { before, after } = mapPair(node, (schema) => setSchemaOf(schema, node.mode.side));
      // Sets of values say nothing of a field that is gone.
      if (!before || !after || [...before.fields].some((path) => !after.fields.has(path)) || !breaks(node)) continue;
      const { giver, taker } = roles(node.mode.side, { before: before.json, after: after.json });
      const question = JSON.stringify([giver, taker]);
      if (!answers.has(question) && answers.size < MAX_QUESTIONS && unanswered < MAX_UNANSWERED) {
        differ ??= new (await import('./set-differ.js')).SetDiffer();
        answers.set(question, await differ.includes(taker, giver));
        if (answers.get(question) === undefined) unanswered += 1;
      }
      settle(node, answers.get(question));
    }
  } finally {
    await differ?.stop();
  }
}

function breaks(root: Node): boolean {
  const nodes = new Set([root]);
  for (const { differences, edges, mode } of nodes) {
    if (differences.some(({ rule }) => sidedRule(mode.side, rule).severity === 'breaking')) return true;
    for (const { to } of edges) nodes.add(to);
  }
  return false;
}

function settle(node: Node, isCompatible: boolean | undefined): void {
  if (isCompatible) {
    const detail = fingerprint([node.before, node.after]);
    node.differences = [{ rule: 'schema-rewritten', text: 'was rewritten in a compatible way', detail }];
    node.edges = [];
  } else if (isCompatible === false) {
    const text = node.mode.side === 'request' ? 'refuses values that it accepted' : 'allows values that it did not';
    node.differences = node.differences.map((difference): Difference =>
      difference.rule === 'schema-undecided' ? { ...difference, rule: 'schema-incompatible', text } : difference,
    );
  }
}
