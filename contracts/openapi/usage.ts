import type { Usage } from '../findings.js';
import type { HttpInteraction, Interaction, Pact } from '../pact/model.js';
import { locationOf } from './diff/operations.js';
import type { OpenApiChange } from './diff/report.js';
import type { OpenApiDocument, Operation } from './model.js';
import { endpointsOf } from './usage/endpoints.js';
import { isHit } from './usage/parts.js';

/** The interactions that each change hits, by its id. Whatever cannot be told counts as a hit. */
export function usageOfChanges(pact: Pact, before: OpenApiDocument, changes: readonly OpenApiChange[]): Usage {
  const calls = callsByLocation(pact, before);
  const unknown = pact.interactions.filter(({ kind }) => kind === 'unsupported');
  // A pact can only describe a webhook as a message, and nothing says which.
  const messages = pact.interactions.filter(({ kind }) => kind !== 'http');
  return usageFrom(
    changes.map(({ id, target }) => {
      if (target.part.kind === 'webhook') return [id, messages];
      const hits = (calls.get(locationOf(target)) ?? []).filter((call) =>
        isHit(call.interaction, call.operation, target),
      );
      return [id, [...hits.map(({ interaction }) => interaction), ...unknown]];
    }),
  );
}

/** The endpoints of a document, as changes name them. */
export function locationsOf(document: OpenApiDocument): string[] {
  return document.operations.map(locationOf);
}

/** The interactions that call each of `locationsOf(document)`. */
export function usageOfLocations(pact: Pact, document: OpenApiDocument): Usage {
  const calls = [...callsByLocation(pact, document)];
  return usageFrom(calls.map(([location, list]) => [location, list.map(({ interaction }) => interaction)]));
}

interface Call {
  readonly interaction: HttpInteraction;
  readonly operation: Operation;
}

function callsByLocation(pact: Pact, document: OpenApiDocument): Map<string, Call[]> {
  const calls = new Map<string, Call[]>();
  for (const interaction of pact.interactions.filter((one) => one.kind === 'http')) {
    for (const operation of endpointsOf(interaction.request, document)) {
      const [location, call] = [locationOf(operation), { interaction, operation }];
      if (!calls.get(location)?.push(call)) calls.set(location, [call]);
    }
  }
  return calls;
}

function usageFrom(users: readonly (readonly [string, readonly Interaction[]])[]): Usage {
  return Object.fromEntries(
    users
      .filter(([, interactions]) => interactions.length > 0)
      .map(([key, interactions]) => [key, [...new Set(interactions.map(({ description }) => description))]]),
  );
}
