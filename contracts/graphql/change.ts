import { createHash } from 'node:crypto';
import type { Change } from '../findings.js';
import { severityOf, type GraphQlRuleId } from './rules.js';

/** A change hits an operation whose footprint has one of `uses`, or that leaves the input out somewhere. */
export interface Reach {
  readonly uses?: readonly string[];
  readonly leftOut?: { readonly owner: string; readonly name: string };
}

export interface GraphQlChange extends Change {
  readonly reach: Reach;
}

/** The message holds the old and the new value, so the three parts tell any two changes apart. */
export function change(
  rule: GraphQlRuleId,
  location: string,
  message: string,
  reach: Reach = { uses: [location] },
): GraphQlChange {
  const id = createHash('sha256').update([rule, location, message].join('\n')).digest('hex').slice(0, 12);
  return { id, rule, severity: severityOf(rule), location, message, reach };
}
