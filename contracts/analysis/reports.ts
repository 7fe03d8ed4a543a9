import type { Change, InteractionCheck } from '../findings.js';
import { changesBetween, publicChange } from './changes.js';
import { checksOf } from './checks.js';
import { readContract } from './contracts.js';
import { readSpec } from './specs.js';

export interface DiffReport {
  readonly breaking: boolean;
  readonly changes: readonly Change[];
}

export interface InteractionReport extends InteractionCheck {
  /** No fault was found. Only the outcome `compatible` also says that everything was checked. */
  readonly compatible: boolean;
}

export interface CheckReport {
  /** Every interaction was checked in full, and has no fault. */
  readonly compatible: boolean;
  readonly interactions: readonly InteractionReport[];
}

/** Compares the texts of two OpenAPI documents, or of two GraphQL schemas. Rejects with an `InputError` if it cannot. */
export async function diffSpecs(before: string, after: string): Promise<DiffReport> {
  return diffReport(
    await changesBetween(await readSpec(before, 'The old spec'), await readSpec(after, 'The new spec')),
  );
}

/** Checks the text of a pact, or of GraphQL operations, against that of a spec. Rejects with an `InputError` if it cannot. */
export async function checkContract(contract: string, spec: string): Promise<CheckReport> {
  return checkReport(await checksOf(await readContract(contract, 'The contract'), await readSpec(spec, 'The spec')));
}

export function diffReport(changes: readonly Change[]): DiffReport {
  return { breaking: changes.some(({ severity }) => severity === 'breaking'), changes: changes.map(publicChange) };
}

export function checkReport(checks: readonly InteractionCheck[], { allowUnchecked = false } = {}): CheckReport {
  return {
    compatible: checks.every(({ outcome }) => (allowUnchecked ? outcome !== 'incompatible' : outcome === 'compatible')),
    interactions: checks.map(({ description, outcome, ...findings }) => ({
      description,
      compatible: outcome === 'compatible' || outcome === 'partly-checked',
      outcome,
      ...findings,
    })),
  };
}
