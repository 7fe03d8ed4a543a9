import type { Sources } from '../sources/sources.js';
import { parseEndpoint, type FaultConfig } from './config.js';

/** A mistyped endpoint would pass for a client that copes with the fault, so it earns a warning. */
export function unreachedFaults({ faults }: FaultConfig, { interactions, openApi, graphQl }: Sources): string[] {
  // A GraphQL schema is served at any path.
  if (graphQl) return [];
  const served = [
    ...interactions.map(({ request }) => request),
    ...(openApi?.operations ?? []).flatMap(({ method, path, basePaths }) =>
      ['', ...basePaths].map((base) => ({ method, path: base + path })),
    ),
  ];
  return faults.flatMap(({ endpoint = '*' }, index) => {
    const covers = parseEndpoint(endpoint);
    const example = endpoint.replace(/^\S+ +/, '');
    const isServed = served.some(
      ({ method, path }) =>
        covers?.(method, path) || (covers?.(method, example) && parseEndpoint(path)?.(method, example)),
    );
    return isServed ? [] : [`faults[${index}] names ${endpoint}, which is no endpoint of the contracts.`];
  });
}
