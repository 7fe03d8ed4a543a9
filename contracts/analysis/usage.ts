import type { Change, Usage } from '../findings.js';
import { gatherUsage } from './gather-usage.js';
import { exchangesOf, type Contract } from './contracts.js';
import type { Spec } from './specs.js';

/** The interactions that each change hits, by change id. `changes` are those that `changesBetween(before, …)` gave. */
export async function usageOf(contract: Contract, before: Spec, changes: readonly Change[]): Promise<Usage> {
  if (changes.length === 0) return {};
  if (before.kind === 'graphql') {
    const { usageOfChanges } = await import('../graphql/usage.js');
    return usageOfChanges(await exchangesOf(contract), before.schema, changes);
  }
  if (contract.kind !== 'pact') return {};
  const everyone = contract.pact.interactions.map(({ description }) => description);
  return Object.fromEntries(changes.map(({ id }) => [id, everyone]));
}

/** The interactions that use each of `locationsOf(spec)`. */
export async function usageOfLocations(contract: Contract, spec: Spec): Promise<Usage> {
  if (spec.kind === 'graphql') {
    const { usageOfCoordinates } = await import('../graphql/usage.js');
    return usageOfCoordinates(await exchangesOf(contract), spec.schema);
  }
  if (contract.kind !== 'pact') return {};
  const { findRoute } = await import('../openapi/check/request.js');
  return gatherUsage(contract.pact.interactions, (interaction) => {
    const operation =
      interaction.kind === 'http' ? findRoute(spec.document, interaction.request)?.operation : undefined;
    return operation ? [`${operation.method} ${operation.path}`] : [];
  });
}
