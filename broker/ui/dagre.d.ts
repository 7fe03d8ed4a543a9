// The package's own declarations import without file extensions, which Node's module resolution cannot follow.
declare module '@dagrejs/dagre' {
  export interface Point {
    readonly x: number;
    readonly y: number;
  }

  export class Graph {
    setGraph(options: Readonly<Record<string, string | number>>): this;
    setNode(name: string, size: { width: number; height: number }): this;
    setEdge(from: string, to: string, label: object): this;
    /** These three are known once `layout` has run. */
    graph(): { width: number; height: number };
    node(name: string): Point;
    edge(from: string, to: string): { points: Point[] };
  }

  export function layout(graph: Graph): void;
}
