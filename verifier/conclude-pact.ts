import { InputError } from '../contracts/input-error.js';
import type { Interaction } from '../contracts/pact/model.js';
import type { VerifyOptions } from './options.js';
import type { FoundPact } from './pacts/found-pact.js';
import type { InteractionResult, PactResult, SkippedInteraction, VerificationProblem } from './results.js';
import { isFiltered, skipperFor } from './select.js';

/** Sums up a pact, and publishes the result where it speaks for the whole pact. A failed publish goes into `problems`. */
export async function concludePact(
  { pact, source, pending, notices: brokerNotices, resultsTo }: FoundPact,
  results: ReadonlyMap<Interaction, InteractionResult>,
  options: VerifyOptions,
  problems: VerificationProblem[],
): Promise<PactResult> {
  const skipReasonOf = skipperFor(options);
  const interactions = pact.interactions.flatMap((each) => results.get(each) ?? []);
  const skipped = pact.interactions
    .filter((each) => !results.has(each))
    .map((each): SkippedInteraction => ({
      description: each.description,
      reason: skipReasonOf(each) ?? 'earlier-failure',
    }));
  const success = interactions.length > 0 && interactions.every((each) => each.success);

  const withheld = whyNotPublished(interactions, skipped, options);
  let published = false;
  if (options.publish && resultsTo && withheld === undefined) {
    try {
      await (await import('./pacts/publish.js')).publishResult(resultsTo, { success, interactions }, options);
      published = true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const message = `The result for ${pact.consumer} was not published. ${error.message}`;
      problems.push({ kind: 'publishing-failed', message });
    }
  }

  const moments = ['before_verification', 'after_verification'];
  if (interactions.length > 0) moments.push(`after_verification:success_${success}_published_${published}`);
  const notices = brokerNotices.filter(({ when }) => moments.includes(when)).map(({ text }) => text);
  if (pact.interactions.length === 0) notices.push('This pact holds no interactions, so it proves nothing.');
  if (options.publish && withheld !== undefined) notices.push(`The result was not published, since ${withheld}.`);
  const { consumer, provider } = pact;
  return { consumer, provider, source, pending, success, published, interactions, skipped, notices };
}

function whyNotPublished(
  interactions: readonly InteractionResult[],
  skipped: readonly SkippedInteraction[],
  options: VerifyOptions,
): string | undefined {
  if (options.readOnly) return 'the run is read-only';
  if (isFiltered(options)) return 'the run is filtered by description or state';
  if (interactions.length === 0) return 'no interaction ran';
  return skipped.length > 0 && interactions.every(({ success }) => success) ? 'not every interaction ran' : undefined;
}
