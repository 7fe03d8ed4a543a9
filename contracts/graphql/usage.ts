import type { GraphQLSchema } from 'graphql';
import type { Change, Usage } from '../findings.js';
import type { Exchange } from './calls.js';
import type { GraphQlChange, Reach } from './change.js';
import { asSent } from './client-directives.js';
import { footprintOf, type Footprint } from './footprint.js';
import { partsOf } from './parts.js';
import { documentOf } from './read-operations.js';

/** By change id. An operation whose text cannot be read may use anything, so every change that is not safe hits it. */
export function usageOfChanges(
  exchanges: readonly Exchange[],
  before: GraphQLSchema,
  changes: readonly (Change & Partial<GraphQlChange>)[],
): Usage {
  return usageBy(exchanges, before, (footprint) =>
    changes
      .filter(({ reach, severity }) => (footprint && reach ? hits(reach, footprint) : severity !== 'safe'))
      .map(({ id }) => id),
  );
}

export function coordinatesOf(schema: GraphQLSchema): string[] {
  return [...partsOf(schema).members.keys()];
}

export function usageOfCoordinates(exchanges: readonly Exchange[], schema: GraphQLSchema): Usage {
  const { members } = partsOf(schema);
  return usageBy(exchanges, schema, (footprint) => [...(footprint?.uses ?? [])].filter((used) => members.has(used)));
}

function hits({ uses = [], leftOut }: Reach, footprint: Footprint): boolean {
  if (uses.some((used) => footprint.uses.has(used))) return true;
  return leftOut !== undefined && footprint.alwaysSent.get(leftOut.owner)?.has(leftOut.name) === false;
}

function usageBy(
  exchanges: readonly Exchange[],
  schema: GraphQLSchema,
  keysOf: (footprint: Footprint | undefined) => string[],
): Usage {
  const users = new Map<string, Set<string>>();
  for (const { description, calls } of exchanges) {
    for (const call of calls) {
      const footprint =
        call.kind === 'operation' ? footprintOf(asSent(documentOf(call.operation), schema), schema) : undefined;
      for (const key of keysOf(footprint)) users.set(key, (users.get(key) ?? new Set<string>()).add(description));
    }
  }
  return Object.fromEntries([...users].map(([key, descriptions]) => [key, [...descriptions]]));
}
