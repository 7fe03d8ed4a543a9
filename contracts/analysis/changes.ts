import type { Change, Severity } from '../findings.js';
import { InputError } from '../input-error.js';
import type { Spec } from './specs.js';

const ORDER: readonly Severity[] = ['breaking', 'dangerous', 'safe'];
const NAMES = { oas: 'an OpenAPI document', graphql: 'a GraphQL schema' };

/**
 * The worst changes come first. Each is plain JSON, and has more fields than `Change` names, which `usageOf` needs:
 * store it whole, and show it through `publicChange`. With `today` (`2026-01-31`), the message of a removal says
 * whether it comes before its announced sunset.
 */
export async function changesBetween(before: Spec, after: Spec, today?: string): Promise<Change[]> {
  const changes = await diff(before, after, today);
  return changes.toSorted((a, b) => ORDER.indexOf(a.severity) - ORDER.indexOf(b.severity));
}

async function diff(before: Spec, after: Spec, today: string | undefined): Promise<readonly Change[]> {
  if (before.kind === 'graphql' && after.kind === 'graphql') {
    return (await import('../graphql/diff.js')).diffGraphQl(before.schema, after.schema);
  }
  if (before.kind === 'oas' && after.kind === 'oas') {
    return (await import('../openapi/diff.js')).diffOpenApi(before.document, after.document, today);
  }
  throw new InputError(
    `The old spec is ${NAMES[before.kind]} and the new one ${NAMES[after.kind]}. Give two of a kind.`,
  );
}

export function publicChange({ id, rule, severity, location, message }: Change): Change {
  return { id, rule, severity, location, message };
}
