import type { PactRequest } from '../../pact/model.js';
import { findRoutes } from '../check/request.js';
import type { OpenApiDocument, Operation } from '../model.js';

const MAX_SEGMENTS = 32;

/**
 * Every endpoint that a request may be meant for. Servers forgive more than a document says, so a request that the
 * static check cannot place may still pass its replay, and is placed as such a server would.
 */
export function endpointsOf({ method, path }: PactRequest, document: OpenApiDocument): Operation[] {
  const exact = findRoutes(document, { method, path });
  if (exact.length > 0) return [...new Set(exact.map(({ operation }) => operation))];

  const methods = method === 'HEAD' ? [method, 'GET'] : [method];
  const firstFound = (attempts: Iterable<readonly string[]>): Operation[] => {
    for (const paths of attempts) {
      const routes = paths.flatMap((one) =>
        methods.flatMap((each) => findRoutes(document, { method: each, path: one }, { ignoresCase: true })),
      );
      if (routes.length > 0) return routes.map(({ operation }) => operation);
    }
    return [];
  };
  const segments = path
    .replace(/[?#].*/s, '')
    .split('/')
    .filter(Boolean);
  const tidied = firstFound([spellingsOf(segments)]);
  if (tidied.length > 0) return [...new Set(tidied)];
  const start = segments.slice(0, MAX_SEGMENTS);
  return [...new Set([...firstFound(withoutPrefix(start)), ...firstFound(withSlashesInAValue(start))])];
}

const spellingsOf = (segments: readonly string[]): string[] => [`/${segments.join('/')}`, `/${segments.join('/')}/`];

/** A gateway, or the mount point of a router, may put a prefix before every path. */
function* withoutPrefix(segments: readonly string[]): Generator<string[]> {
  for (let count = 1; count < segments.length; count++) yield spellingsOf(segments.slice(count));
}

/** A parameter such as `{path}` may hold slashes. */
function* withSlashesInAValue(segments: readonly string[]): Generator<string[]> {
  for (let count = 2; count <= segments.length; count++) {
    yield Array.from({ length: segments.length - count + 1 }, (_, from) =>
      segments.toSpliced(from, count, segments.slice(from, from + count).join('%2F')).join('/'),
    );
  }
}
