import type { Change, Usage } from '../findings.js';
import type { OpenApiChange } from '../openapi/diff.js';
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
  const { usageOfChanges } = await import('../openapi/usage.js');
  if (changes.every(isOfOpenApi)) return usageOfChanges(contract.pact, before.document, changes);
  throw new Error('A change has lost its target. Pass changes on as changesBetween gave them.');
}

const isOfOpenApi = (change: Change): change is OpenApiChange => 'target' in change;

/** The interactions that use each of `locationsOf(spec)`. */
export async function usageOfLocations(contract: Contract, spec: Spec): Promise<Usage> {
  if (spec.kind === 'graphql') {
    const { usageOfCoordinates } = await import('../graphql/usage.js');
    return usageOfCoordinates(await exchangesOf(contract), spec.schema);
  }
  if (contract.kind !== 'pact') return {};
  return (await import('../openapi/usage.js')).usageOfLocations(contract.pact, spec.document);
}
