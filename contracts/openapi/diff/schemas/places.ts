import type { Routes, Step } from '../target.js';
import type { Node } from './graph.js';

/** Where a pair of schemas with differences is found, from one body, parameter or header. */
export interface Place {
  readonly node: Node;
  /** With `routes`, only the shortest way. */
  readonly steps: readonly Step[];
  readonly routes?: Routes;
}

interface Arrival {
  readonly from: Node;
  readonly steps: readonly Step[];
}

const MAX_PLACES = 8;
const MAX_MOVES = 32;
const MAX_STEPS = 24;

export function placesUnder(root: Node): Place[] {
  const arrivals = new Map<Node, Arrival[]>([[root, []]]);
  /** Every way to a node, or only the shortest where there are too many. */
  const shortest = new Map<Node, readonly Step[]>([[root, []]]);
  for (const [from] of arrivals) {
    for (const { steps, to } of from.edges) {
      const known = arrivals.get(to);
      if (known) known.push({ from, steps });
      else {
        arrivals.set(to, [{ from, steps }]);
        shortest.set(to, abridge([...(shortest.get(from) ?? []), ...steps], arrivals.size));
      }
    }
  }
  return [...arrivals.keys()].flatMap((node): Place[] => {
    if (node.differences.length === 0) return [];
    const ways = waysTo(node, root, arrivals);
    if (ways) return ways.map((steps) => ({ node, steps }));
    return [{ node, steps: shortest.get(node) ?? [], routes: routesTo(node, root, arrivals) }];
  });
}

/** A very long way is only shown, never followed. Its number keeps it apart from others that end alike. */
function abridge(steps: Step[], number: number): Step[] {
  return steps.length > MAX_STEPS ? [{ kind: 'field', name: `…${number}` }, ...steps.slice(-MAX_STEPS / 2)] : steps;
}

/** Undefined when there are too many to list, as there always are through a cycle. */
function waysTo(end: Node, root: Node, arrivals: ReadonlyMap<Node, readonly Arrival[]>): Step[][] | undefined {
  const ways: Step[][] = [];
  const pending = [{ node: end, steps: new Array<Step>() }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const earlier = arrivals.get(next.node) ?? [];
    if (next.node === root) ways.push(next.steps);
    if (next.steps.length > MAX_STEPS || ways.length + pending.length + earlier.length > MAX_PLACES) return undefined;
    for (const { from, steps } of earlier) pending.push({ node: from, steps: [...steps, ...next.steps] });
  }
  return ways.reverse();
}

function routesTo(end: Node, root: Node, arrivals: ReadonlyMap<Node, readonly Arrival[]>): Routes {
  const states = new Map([[end, 0]]);
  const moves: Routes['moves'][number][] = [];
  const anywhere: number[] = [];
  for (const [node, to] of states) {
    const earlier = arrivals.get(node) ?? [];
    if (moves.length + earlier.length > MAX_MOVES) {
      anywhere.push(to);
      continue;
    }
    for (const { from, steps } of earlier) {
      if (!states.has(from)) states.set(from, states.size);
      moves.push({ from: states.get(from) ?? 0, steps, to });
    }
  }
  const start = states.get(root);
  return start === undefined ? { moves, anywhere } : { moves, start, anywhere };
}
