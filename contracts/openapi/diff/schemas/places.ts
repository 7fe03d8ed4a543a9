import type { Routes, Step } from '../target.js';
import type { Node } from './graph.js';

/** Where a pair of schemas with differences is found, from one body, parameter or header. */
export interface Place {
  readonly node: Node;
  /** With `routes`, only the shortest way. */
  readonly steps: readonly Step[];
  readonly routes?: Routes;
}

interface Stop {
  readonly node: Node;
  readonly exits: Move[];
  readonly arrivals: Move[];
  /** The root of the latest search that came here, and the move by which it first did. */
  root?: Stop;
  first?: Move;
}

interface Move {
  readonly from: Stop;
  readonly steps: readonly Step[];
  readonly to: Stop;
}

const MAX_PLACES = 8;
const MAX_MOVES = 32;
const MAX_STEPS = 24;

/** `isWanted` is asked about each node with differences under the root, before any work is spent on its places. */
export function placeFinder(nodes: readonly Node[]): (root: Node, isWanted: (node: Node) => boolean) => Place[] {
  const stops = new Map(nodes.map((node): [Node, Stop] => [node, { node, exits: [], arrivals: [] }]));
  for (const from of stops.values()) {
    for (const edge of from.node.edges) {
      const move = { from, steps: edge.steps, to: stops.get(edge.to) ?? from };
      from.exits.push(move);
      move.to.arrivals.push(move);
    }
  }
  return (node, isWanted) => {
    const root = stops.get(node);
    const reached = root ? search(root) : [];
    const places = reached.filter((stop) => stop.node.differences.length > 0 && isWanted(stop.node)).flatMap(placesOf);
    for (const stop of reached) stop.root = stop.first = undefined;
    return places;
  };
}

/** Marks the stops instead of keeping a set, since in a tangled document every endpoint reaches every schema. */
function search(root: Stop): Stop[] {
  const reached = [root];
  root.root = root;
  for (const { exits } of reached) {
    for (const move of exits) {
      if (move.to.root) continue;
      move.to.root = root;
      move.to.first = move;
      reached.push(move.to);
    }
  }
  return reached;
}

const arrivalsAt = ({ arrivals }: Stop): Move[] => arrivals.filter(({ from }) => from.root);

function placesOf(stop: Stop): Place[] {
  const { node } = stop;
  return (
    waysTo(stop)?.map((steps) => ({ node, steps })) ?? [{ node, steps: shortestWay(stop), routes: routesTo(stop) }]
  );
}

/** Undefined when there are too many to list, as there always are through a cycle. */
function waysTo(end: Stop): Step[][] | undefined {
  const ways: Step[][] = [];
  const pending = [{ stop: end, steps: new Array<Step>() }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const earlier = arrivalsAt(next.stop);
    if (next.stop === end.root) ways.push(next.steps);
    if (next.steps.length > MAX_STEPS || ways.length + pending.length + earlier.length > MAX_PLACES) return undefined;
    for (const { from, steps } of earlier) pending.push({ stop: from, steps: [...steps, ...next.steps] });
  }
  return ways.reverse();
}

/** It is only shown, never followed, so of a very long one the end is enough. */
function shortestWay(end: Stop): Step[] {
  const steps: Step[] = [];
  for (let move = end.first; move; move = move.from.first) {
    if (steps.length > MAX_STEPS) return [{ kind: 'field', name: `…${move.to.node.before.name ?? ''}` }, ...steps];
    steps.unshift(...move.steps);
  }
  return steps;
}

function routesTo(end: Stop): Routes {
  const states = new Map([[end, 0]]);
  const moves: Routes['moves'][number][] = [];
  const anywhere: number[] = [];
  for (const [stop, to] of states) {
    const earlier = arrivalsAt(stop);
    if (moves.length + earlier.length > MAX_MOVES) {
      anywhere.push(to);
      continue;
    }
    for (const { from, steps } of earlier) {
      if (!states.has(from)) states.set(from, states.size);
      moves.push({ from: states.get(from) ?? 0, steps, to });
    }
  }
  const start = end.root && states.get(end.root);
  return start === undefined ? { moves, anywhere } : { moves, start, anywhere };
}
