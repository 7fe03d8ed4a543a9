import { Graph, layout, type Point } from '@dagrejs/dagre';

export const NODE_HEIGHT = 26;

export interface Layout {
  readonly width: number;
  readonly height: number;
  /** The centre of each node. */
  readonly centres: readonly Point[];
  /** An SVG path for each edge. */
  readonly paths: readonly string[];
}

/** A layout takes long, and only a new integration changes it. */
let last: { readonly key: string; readonly layout: Layout } | undefined;

/** Places nodes of these widths from left to right. An edge is the indexes of its two nodes. */
export function layOut(widths: readonly number[], edges: readonly (readonly [number, number])[]): Layout {
  const key = JSON.stringify([widths, edges]);
  if (last?.key === key) return last.layout;
  const graph = new Graph();
  graph.setGraph({ rankdir: 'LR', nodesep: 12, edgesep: 5, ranksep: 64, marginx: 20, marginy: 20 });
  widths.forEach((width, index) => graph.setNode(`${index}`, { width, height: NODE_HEIGHT }));
  for (const [from, to] of edges) graph.setEdge(`${from}`, `${to}`, {});
  layout(graph);
  const centres = widths.map((_, index) => {
    const { x, y } = graph.node(`${index}`);
    return { x: Math.round(x), y: Math.round(y) };
  });
  const sideOf = (node: number, towards: Point | undefined): Point => {
    const { x, y } = centres[node] ?? { x: 0, y: 0 };
    return { x: x + (Math.sign((towards?.x ?? x) - x) * (widths[node] ?? 0)) / 2, y };
  };
  const paths = edges.map(([from, to]) => {
    const bends = graph.edge(`${from}`, `${to}`).points.slice(1, -1);
    return curveThrough([sideOf(from, bends[0]), ...(bends.length > 1 ? bends : []), sideOf(to, bends.at(-1))]);
  });
  const { width, height } = graph.graph();
  last = { key, layout: { width: Math.ceil(width), height: Math.ceil(height), centres, paths } };
  return last.layout;
}

/** It leaves and arrives level, and is drawn towards the points between. */
function curveThrough(points: readonly Point[]): string {
  const at = ({ x, y }: Point): string => `${Math.round(x)} ${Math.round(y)}`;
  return points
    .map((point, index) => {
      const before = points[index - 1];
      if (before === undefined) return `M${at(point)}`;
      const x = (before.x + point.x) / 2;
      return `C${at({ x, y: before.y })} ${at({ x, y: point.y })} ${at(point)}`;
    })
    .join('');
}
