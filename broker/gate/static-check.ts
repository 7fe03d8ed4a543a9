import type { InteractionCheck } from '../../contracts/findings.js';
import type { Finding, Spec, StaticCheck } from './evidence.js';

export interface CheckedSpec {
  readonly spec: Spec;
  /** In the same order for every spec. */
  readonly checks: readonly InteractionCheck[];
}

/** One result from the specs of a provider version. A schema judges what is GraphQL, and a document the rest. */
export function combineChecks(checked: readonly CheckedSpec[]): StaticCheck {
  const judged = judgedInteractions(checked);
  const deprecated = [...new Set(judged.flatMap(({ check }) => check.deprecated))];
  const failed = judged.filter(({ check }) => check.outcome === 'incompatible');
  if (failed.length > 0)
    return { outcome: 'failed', findings: failed.flatMap(({ check }) => findingsOf(check, 'problems')), deprecated };
  const open = judged.filter(({ check }) => check.outcome !== 'compatible');
  if (open.length > 0)
    return { outcome: 'incomplete', findings: open.flatMap(({ check }) => findingsOf(check, 'warnings')), deprecated };
  const judges = judged.length > 0 ? judged : checked;
  return { outcome: judges.every(({ spec }) => spec.proven) ? 'passed' : 'unproven', findings: [], deprecated };
}

export function judgedInteractions(checked: readonly CheckedSpec[]): { spec: Spec; check: InteractionCheck }[] {
  const [first, second] = checked.toSorted((a, b) => Number(a.spec.kind === 'oas') - Number(b.spec.kind === 'oas'));
  return (first?.checks ?? []).flatMap((check, index) => {
    const other = second?.checks[index];
    if (second && other && check.outcome === 'unchecked') return { spec: second.spec, check: other };
    return first ? { spec: first.spec, check } : [];
  });
}

function findingsOf(check: InteractionCheck, list: 'problems' | 'warnings'): Finding[] {
  return check[list].map(({ message }) => ({ interaction: check.description, message }));
}
