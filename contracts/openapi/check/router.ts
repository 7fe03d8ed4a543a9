import { unescape } from 'node:querystring';
import type { OpenApiDocument, Operation } from '../model.js';

export interface Route {
  readonly operation: Operation;
  /** By name, with their percent-escapes, since an escaped comma separates nothing. */
  readonly pathValues: ReadonlyMap<string, string>;
  /** The request leaves out the path of the server, as it does when that is part of the client's base URL. */
  readonly lacksBasePath: boolean;
  /** How much of each segment the template spells out. */
  readonly weights: readonly number[];
}

export interface RoutingOptions {
  readonly ignoresCase?: boolean;
}

type Segment = string | { readonly pattern: RegExp; readonly names: readonly string[]; readonly fixedLength: number };

interface Template {
  readonly operation: Operation;
  readonly segments: readonly Segment[];
  readonly lacksBasePath: boolean;
}

const indexes = new WeakMap<OpenApiDocument, Map<number, Template[]>>();

/** The operations of every method at a path, the closest first: a literal segment wins over a template. */
export function routesTo(document: OpenApiDocument, path: string, { ignoresCase }: RoutingOptions = {}): Route[] {
  const segments = path.replace(/^\//, '').split('/');
  const decoded = segments.map((segment) => unescape(segment));
  const differs = (literal: string, given = ''): boolean =>
    literal !== given && !(ignoresCase && literal.toLowerCase() === given.toLowerCase());
  return (indexOf(document).get(segments.length) ?? []).flatMap((template) => {
    if (template.segments.some((segment, at) => typeof segment === 'string' && differs(segment, decoded[at])))
      return [];
    const pathValues = new Map<string, string>();
    for (const [at, segment] of template.segments.entries()) {
      if (typeof segment === 'string') continue;
      const match = segment.pattern.exec(segments[at] ?? '') ?? segment.pattern.exec(decoded[at] ?? '');
      if (!match) return [];
      segment.names.forEach((name, index) => pathValues.set(name, match[index + 1] ?? ''));
    }
    const { operation, lacksBasePath } = template;
    return { operation, pathValues, lacksBasePath, weights: template.segments.map(weightOf) };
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

const weightOf = (segment: Segment | undefined): number =>
  typeof segment === 'object' ? segment.fixedLength : Number.MAX_SAFE_INTEGER;

function closestFirst(a: Template, b: Template): number {
  const differences = a.segments.map((segment, at) => weightOf(b.segments[at]) - weightOf(segment));
  return Number(a.lacksBasePath) - Number(b.lacksBasePath) || (differences.find((each) => each !== 0) ?? 0);
}

/** Those that no other beats in one segment without losing in another. */
export function closestOf(routes: readonly Route[]): Route[] {
  const beats = (one: Route, other: Route): boolean => {
    if (one.lacksBasePath !== other.lacksBasePath) return other.lacksBasePath;
    const leads = one.weights.map((weight, at) => weight - (other.weights[at] ?? 0));
    return leads.some((lead) => lead > 0) && leads.every((lead) => lead >= 0);
  };
  return routes.filter((route) => !routes.some((other) => beats(other, route)));
}
