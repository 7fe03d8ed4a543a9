import { oneLine, plural } from '../../contracts/text.js';
import type { InteractionResult, PactResult, SkippedInteraction, VerificationResult } from '../results.js';

/** A run over pacts or over a spec, in the shape that the reports for people and for CI systems render. */
export interface Report {
  readonly success: boolean;
  /** One sentence. */
  readonly summary: string;
  readonly sections: readonly Section[];
  readonly problems: readonly string[];
  readonly notices: readonly string[];
}

export interface Section {
  readonly title: string;
  readonly interactions: readonly InteractionResult[];
  readonly skipped: readonly { readonly description: string; readonly why: string }[];
  readonly notices: readonly string[];
}

const skipReasons: Record<SkippedInteraction['reason'], string> = {
  filtered: 'it does not match the filter',
  'read-only': 'the run is read-only',
  'earlier-failure': 'the run stopped at an earlier failure',
};

export function reportOnPacts({ success, pacts, problems, notices }: VerificationResult): Report {
  const sections = pacts.map((pact) => ({
    title: titleOf(pact),
    interactions: pact.interactions,
    skipped: pact.skipped.map(({ description, reason }) => ({ description, why: skipReasons[reason] })),
    notices: [...pact.notices, ...(pact.published ? [`Published: ${pact.success ? 'passed' : 'failed'}.`] : [])],
  }));
  const summary = `${success ? 'Passed' : 'Failed'}: ${plural(pacts.length, 'pact')}, ${tally(sections, 'interaction')}.`;
  return { success, summary, sections, problems: problems.map(({ message }) => message), notices };
}

export function titleOf({ consumer, provider }: Pick<PactResult, 'consumer' | 'provider'>): string {
  return `${consumer || 'consumer'} → ${provider || 'provider'}`;
}

export type Verdict = 'passed' | 'flaky' | 'failed' | 'pending';

export function verdictOf({ success, flaky, pending }: InteractionResult): Verdict {
  if (success) return flaky ? 'flaky' : 'passed';
  return pending ? 'pending' : 'failed';
}

export function countOf({ interactions }: Pick<Section, 'interactions'>, ...verdicts: Verdict[]): number {
  return interactions.filter((each) => verdicts.includes(verdictOf(each))).length;
}

/** "3 interactions passed (1 flaky), 1 failed". */
export function tally(sections: readonly Section[], noun: string): string {
  const all = { interactions: sections.flatMap(({ interactions }) => interactions) };
  const flaky = countOf(all, 'flaky');
  const others: [number, string][] = [
    [countOf(all, 'failed'), 'failed'],
    [countOf(all, 'pending'), 'failed while pending'],
    [sections.reduce((sum, { skipped }) => sum + skipped.length, 0), 'skipped'],
  ];
  return [
    `${plural(countOf(all, 'passed', 'flaky'), noun)} passed${flaky > 0 ? ` (${flaky} flaky)` : ''}`,
    ...others.filter(([count]) => count > 0).map((words) => words.join(' ')),
  ].join(', ');
}

/** The description with its provider states, which together tell an interaction from the others. */
export function nameOf({ description, providerStates }: InteractionResult): string {
  return oneLine(providerStates.length === 0 ? description : `${description}, given ${providerStates.join(' and ')}`);
}
