import { unescape } from 'node:querystring';
import type { OpenApiDocument, Operation } from '../model.js';

export interface Route {
  readonly operation: Operation;
  /** By name, with their percent-escapes, since an escaped comma separates nothing. */
  readonly pathValues: ReadonlyMap<string, string>;
  /** The request leaves out the path of the server, as it does when that is part of the client's base URL. */
  readonly lacksBasePath: boolean;
}

type Segment = string | { readonly pattern: RegExp; readonly names: readonly string[]; readonly fixedLength: number };

interface Template {
  readonly operation: Operation;
  readonly segments: readonly Segment[];
  readonly lacksBasePath: boolean;
}

const indexes = new WeakMap<OpenApiDocument, Map<number, Template[]>>();

/** The operations of every method at a path, the closest first: a literal segment wins over a template. */
export function routesTo(document: OpenApiDocument, path: string): Route[] {
  const segments = path.replace(/^\//, '').split('/');
  const decoded = segments.map((segment) => unescape(segment));
  return (indexOf(document).get(segments.length) ?? []).flatMap((template) => {
    if (template.segments.some((segment, at) => typeof segment === 'string' && segment !== decoded[at])) return [];
    const pathValues = new Map<string, string>();
    for (const [at, segment] of template.segments.entries()) {
      if (typeof segment === 'string') continue;
      const match = segment.pattern.exec(segments[at] ?? '') ?? segment.pattern.exec(decoded[at] ?? '');
      if (!match) return [];
      segment.names.forEach((name, index) => pathValues.set(name, match[index + 1] ?? ''));
    }
    return { operation: template.operation, pathValues, lacksBasePath: template.lacksBasePath };
  });
}

function indexOf(document: OpenApiDocument): Map<number, Template[]> {
  let index = indexes.get(document);
  if (index) return index;
  index = new Map();
  for (const template of document.operations.flatMap(templatesOf)) {
    const sameLength = index.get(template.segments.length) ?? [];
    sameLength.push(template);
    index.set(template.segments.length, sameLength);
  }
  for (const templates of index.values()) templates.sort(closestFirst);
  indexes.set(document, index);
  return index;
}

function templatesOf(operation: Operation): Template[] {
  // Some documents tell operations apart with a query or a fragment, which is no part of the path.
  const path = operation.path.replace(/[?#].*/s, '');
  return [...new Set([...operation.basePaths, ''])].flatMap((base) =>
    (base !== '' && path === '/' ? [base, `${base}/`] : [base + path]).map((whole) => ({
      operation,
      segments: whole.slice(1).split('/').map(segmentOf),
      lacksBasePath: !operation.basePaths.includes(base),
    })),
  );
}

function segmentOf(text: string): Segment {
  const pieces = text.split(/\{([^{}]+)\}/);
  if (pieces.length === 1) return unescape(text);
  const fixed = pieces.filter((_, at) => at % 2 === 0);
  const source = fixed.map((piece) => piece.replace(/[^\w]/g, '\\$&')).join('(.+?)');
  const names = pieces.filter((_, at) => at % 2 === 1);
  return { pattern: new RegExp(`^${source}$`, 's'), names, fixedLength: fixed.join('').length };
}

function closestFirst(a: Template, b: Template): number {
  const weight = (segment: Segment | undefined): number =>
    typeof segment === 'object' ? segment.fixedLength : Number.MAX_SAFE_INTEGER;
  const differences = a.segments.map((segment, at) => weight(b.segments[at]) - weight(segment));
  return Number(a.lacksBasePath) - Number(b.lacksBasePath) || (differences.find((each) => each !== 0) ?? 0);
}
