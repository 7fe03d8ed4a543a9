import { InputError } from '../contracts/input-error.js';
import type { Interaction } from '../contracts/pact/model.js';
import { plural } from '../contracts/text.js';
import { checkOptions } from './check-options.js';
import { concludePact } from './conclude-pact.js';
import { ProviderClient } from './http/provider-client.js';
import type { VerifyOptions } from './options.js';
import { findPacts } from './pacts/find-pacts.js';
import type { FoundPact } from './pacts/found-pact.js';
import { pactTask } from './replay/pact-task.js';
import { Replayer } from './replay/replayer.js';
import type { InteractionResult, PactResult, VerificationProblem, VerificationResult } from './results.js';
import { schedule } from './schedule.js';
import { isFiltered, skipperFor } from './select.js';

/**
 * Replays pacts against a running provider. A provider that breaks a pact gives a result whose `success` is false, so
 * check that. It rejects, with an `InputError`, only when the run cannot start.
 */
export async function verifyProvider(options: VerifyOptions): Promise<VerificationResult> {
  checkOptions(options);
  const skipReasonOf = skipperFor(options);
  const notices = new Set<string>();
  const problems: VerificationProblem[] = [];
  const found = await findPacts(options, notices);
  const chosenIn = ({ pact }: FoundPact): Interaction[] => pact.interactions.filter((each) => !skipReasonOf(each));
  const chosen = found.flatMap(chosenIn);
  checkRunnable(found, chosen, options);

  const client = new ProviderClient(options);
  const replayer = new Replayer(client, options, notices);
  const pacts: PactResult[] = [];
  let [done, hasFailed] = [0, false];
  try {
    if (options.waitFor) await (await import('./http/wait-for.js')).waitForProvider(client, options);
    for (const each of found) {
      const { consumer, provider } = each.pact;
      const results = new Map<Interaction, InteractionResult>();
      await schedule(chosenIn(each), options.concurrency ?? 1, async (asked) => {
        if (hasFailed && options.exitOnFirstError) return;
        const interaction = await replayer.replay(pactTask(asked, each, options));
        results.set(asked, interaction);
        hasFailed ||= !interaction.success && !interaction.pending;
        options.onProgress?.({
          consumer,
          provider,
          source: each.source,
          interaction,
          done: ++done,
          total: chosen.length,
        });
      });
      pacts.push(await concludePact(each, results, options, problems));
    }
  } finally {
    client.close();
  }

  if (chosen.length === 0) {
    const { message, isAccepted } = whyNothingRan(found, options);
    if (isAccepted) notices.add(message);
    else problems.push({ kind: 'nothing-verified', message });
  }
  return { success: !hasFailed && problems.length === 0, pacts, problems, notices: [...notices] };
}

function checkRunnable(found: readonly FoundPact[], chosen: readonly Interaction[], options: VerifyOptions): void {
  if (options.providerBaseUrl === undefined) {
    const hasOwnRoute = options.messageUrl !== undefined || options.messageHandlers !== undefined;
    const stranded = chosen.find(({ kind }) => kind === 'http' || (kind !== 'unsupported' && !hasOwnRoute));
    if (stranded) throw new InputError(`"${stranded.description}" needs a provider. Give --provider-base-url URL.`);
  }
  const unpublishable = options.publish ? found.find(({ resultsTo }) => !resultsTo) : undefined;
  if (unpublishable) {
    const next = 'Give its URL in the broker, or --provider NAME, or leave out --publish.';
    throw new InputError(
      `${unpublishable.source} does not come from a broker, so its result has nowhere to go. ${next}`,
    );
  }
}

function whyNothingRan(found: readonly FoundPact[], options: VerifyOptions): { message: string; isAccepted: boolean } {
  const { owed, provider = '', providerAppVersion = '', filterConsumers = [], ignoreNoPactsError = false } = options;
  if (found.length === 0 && owed && filterConsumers.length === 0) {
    return { message: `${provider} ${providerAppVersion} owes no verification.`, isAccepted: true };
  }
  if (found.length === 0) {
    const next = ' Check the names and selectors, or give --ignore-no-pacts-error if none are expected yet.';
    return { message: `No pacts were found.${ignoreNoPactsError ? '' : next}`, isAccepted: ignoreNoPactsError };
  }
  const count = found.reduce((sum, { pact }) => sum + pact.interactions.length, 0);
  const cause = isFiltered(options) ? 'The filters' : '--read-only';
  const why = count === 0 ? 'The pacts hold no interactions.' : `${cause} left out ${plural(count, 'interaction')}.`;
  return { message: `Nothing was verified. ${why}`, isAccepted: count === 0 && ignoreNoPactsError };
}
