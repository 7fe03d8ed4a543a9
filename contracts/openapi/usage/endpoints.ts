import type { PactRequest } from '../../pact/model.js';
import { routesTo, type Route } from '../check/router.js';
import type { OpenApiDocument, Operation } from '../model.js';

const MAX_SEGMENTS = 32;

/** Every endpoint that a request may be meant for. A literal path wins over a template, and a tie keeps both. */
export function endpointsOf({ method, path }: PactRequest, document: OpenApiDocument): Operation[] {
  for (const spellings of readingsOf(path)) {
    const routes = spellings
      .flatMap((one) => routesTo(document, one))
      .filter((route) => route.operation.method === method);
    const closest = routes.filter((route) => !routes.some((other) => isCloser(other, route)));
    if (closest.length > 0) return [...new Set(closest.map(({ operation }) => operation))];
  }
  return [];
}

/** Many servers forgive a final slash, or let a parameter such as `{path}` hold slashes. A replay may pass on those. */
function* readingsOf(path: string): Generator<string[]> {
  yield [path];
  yield [path.endsWith('/') ? path.slice(0, -1) : `${path}/`];
  const segments = path.split('/');
  const joined = (from: number, count: number): string =>
    segments.toSpliced(from, count, segments.slice(from, from + count).join('%2F')).join('/');
  for (let count = 2; count < Math.min(segments.length, MAX_SEGMENTS); count++) {
    yield Array.from({ length: Math.min(segments.length - count, MAX_SEGMENTS) }, (_, index) =>
      joined(index + 1, count),
    );
  }
}

function isCloser(one: Route, other: Route): boolean {
  if (one.lacksBasePath !== other.lacksBasePath) return other.lacksBasePath;
  const [these, those] = [ranksOf(one), ranksOf(other)];
  const leads = these.map((rank, index) => rank - (those[index] ?? LITERAL));
  return these.length === those.length && leads.some((lead) => lead > 0) && leads.every((lead) => lead >= 0);
}

const [TEMPLATE, MIXED, LITERAL] = [0, 1, 2];

const ranksOf = ({ operation }: Route): number[] =>
  operation.path
    .split('/')
    .map((segment) => (!segment.includes('{') ? LITERAL : /^\{[^{}]*\}$/.test(segment) ? TEMPLATE : MIXED));
