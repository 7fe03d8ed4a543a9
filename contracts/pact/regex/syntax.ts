/** A regular expression, free of its dialect. Each `source` is JavaScript, for the `v` flag. */
export type RegexNode =
  | { readonly kind: 'character'; readonly source: string; readonly sample?: string }
  | { readonly kind: 'anchor'; readonly source: string }
  | { readonly kind: 'sequence' | 'choice'; readonly items: readonly RegexNode[] }
  | {
      readonly kind: 'repeat';
      readonly item: RegexNode;
      readonly min: number;
      readonly max: number;
      readonly lazy: boolean;
    }
  | { readonly kind: 'capture'; readonly item: RegexNode; readonly group: number }
  | { readonly kind: 'atomic'; readonly item: RegexNode }
  | { readonly kind: 'lookaround'; readonly item: RegexNode; readonly opening: string }
  | { readonly kind: 'backreference'; readonly group: number };

/** Groups are named by their numbers, since an atomic group needs a capture of its own. */
export function writeRegex(root: RegexNode): string {
  let atomicGroups = 0;
  const write = (node: RegexNode): string => {
    switch (node.kind) {
      case 'character':
      case 'anchor':
        return node.source;
      case 'sequence':
        return node.items.map(write).join('');
      case 'choice':
        return `(?:${node.items.map(write).join('|')})`;
      case 'repeat':
        return `(?:${write(node.item)}){${node.min},${node.max === Infinity ? '' : node.max}}${node.lazy ? '?' : ''}`;
      case 'capture':
        return `(?<group${node.group}>${write(node.item)})`;
      case 'atomic': {
        const name = `atomic${++atomicGroups}`;
        return `(?=(?<${name}>${write(node.item)}))\\k<${name}>`;
      }
      case 'lookaround':
        return `(${node.opening}${write(node.item)})`;
      case 'backreference':
        return `\\k<group${node.group}>`;
    }
  };
  return write(root);
}

/** An upper bound on the paths that backtracking can try in a text of this length. */
export function pathsThrough(node: RegexNode, length: number): number {
  switch (node.kind) {
    case 'character':
    case 'anchor':
      return 1;
    case 'sequence':
      return node.items.reduce((paths, item) => paths * pathsThrough(item, length), 1);
    case 'choice':
      return node.items.reduce((paths, item) => paths + pathsThrough(item, length), 0);
    case 'repeat':
      if (node.item.kind === 'character') return Math.min(node.max - node.min, length) + 1;
      return (pathsThrough(node.item, length) + 1) ** node.max;
    case 'backreference':
      return length + 1;
    default:
      return pathsThrough(node.item, length);
  }
}
