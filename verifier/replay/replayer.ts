import { messageOf } from '../../contracts/input-error.js';
import type { Interaction, Mismatch, ProviderState } from '../../contracts/pact/model.js';
import { categoryOf, Fault, slowness } from '../fault.js';
import { addressOf, type Address } from '../http/address.js';
import type { ProviderClient } from '../http/provider-client.js';
import { newTraceparent, traceIdOf } from '../http/trace.js';
import type { VerifyOptions } from '../options.js';
import type { FoundPact } from '../pacts/found-pact.js';
import type { InteractionResult, VerificationMismatch } from '../results.js';
import type { Attempt, Run } from './attempt.js';
import { setUp, statesOf, tearDown } from './provider-states.js';
import { replayHttp } from './replay-http.js';

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 2000;

interface Outcome {
  readonly attempt: Attempt;
  readonly mismatches: readonly VerificationMismatch[];
  readonly faults: readonly Fault[];
}

/** Replays interactions with their provider states, and tries again after a connection fault. */
export class Replayer {
  readonly #run: Run;
  /** While the provider seems to be down, pausing for each interaction would only make the failure slow. */
  #faultsInARow = 0;

  constructor(client: ProviderClient, options: VerifyOptions, notices: Set<string>) {
    const at = (url: string | undefined): Address | undefined => (url === undefined ? undefined : addressOf(url));
    const { providerBaseUrl, stateChangeUrl, messageUrl = providerBaseUrl } = options;
    this.#run = {
      client,
      options,
      notices,
      provider: at(providerBaseUrl),
      states: at(stateChangeUrl),
      messages: at(messageUrl),
    };
  }

  async replay(interaction: Interaction, { pending, source }: FoundPact): Promise<InteractionResult> {
    const { options } = this.#run;
    const startedAt = performance.now();
    const traceparent = newTraceparent();
    const allowedRetries = this.#faultsInARow >= 3 ? 0 : (options.retries ?? 2);
    let outcome = await this.#try(interaction, traceparent);
    let retries = 0;
    for (; isConnectionFault(outcome) && retries < allowedRetries; retries++) {
      await new Promise((resolve) => setTimeout(resolve, Math.min(FIRST_PAUSE_MS * 3 ** retries, LONGEST_PAUSE_MS)));
      outcome = await this.#try(interaction, traceparent);
    }
    this.#faultsInARow = isConnectionFault(outcome) ? this.#faultsInARow + 1 : 0;

    const { attempt, mismatches, faults } = outcome;
    const category = categoryOf(mismatches, faults, attempt.exchange.reply);
    const result: InteractionResult = {
      description: interaction.description,
      id: interaction.id,
      providerStates: interaction.providerStates.map(({ name }) => name),
      success: category === null,
      category,
      mismatches: [],
      errors: [],
      pending: pending || interaction.pending,
      flaky: category === null && retries > 0,
      durationMs: Math.round(performance.now() - startedAt),
      traceId: traceIdOf(attempt.exchange.request, traceparent),
      comments: interaction.comments,
      testName: interaction.testName,
    };
    if (result.success) return result;
    const [{ redact }, { rerunCommand }] = await Promise.all([import('../redact.js'), import('../rerun.js')]);
    const evidence = redact(attempt.exchange, { mismatches, errors: faults.map(messageOf) }, options.headers);
    return { ...result, ...evidence, rerun: rerunCommand(source, interaction, options) };
  }

  /** Every state that was set up is torn down, the last one first, whatever happened in between. */
  async #try(interaction: Interaction, traceparent: string): Promise<Outcome> {
    const attempt: Attempt = { run: this.#run, traceparent, stateValues: {}, exchange: {} };
    const standing: ProviderState[] = [];
    const faults: Fault[] = [];
    let mismatches: readonly Mismatch[] = [];
    try {
      if (interaction.kind === 'unsupported')
        throw new Fault('assertion', `Unsupported interaction. ${interaction.reason}`);
      for (const { params } of interaction.providerStates) Object.assign(attempt.stateValues, params);
      for (const state of statesOf(interaction, this.#run)) {
        await setUp(state, attempt);
        standing.unshift(state);
      }
      mismatches = await (interaction.kind === 'http'
        ? replayHttp(interaction, attempt)
        : (await import('./replay-message.js')).replayMessage(interaction, attempt));
      faults.push(...slowness(attempt.exchange.reply, this.#run.options));
    } catch (error) {
      faults.push(faultFrom(error));
    }
    for (const state of standing)
      await tearDown(state, attempt).catch((error: unknown) => faults.push(faultFrom(error)));
    return { attempt, mismatches: mismatches.map(withFullPath), faults };
  }
}

function withFullPath({ part, path, expected, actual, message }: Mismatch): VerificationMismatch {
  return { path: part === 'body' || part === path ? path : `${part}.${path}`, expected, actual, message };
}

const faultFrom = (error: unknown): Fault =>
  error instanceof Fault ? error : new Fault('assertion', messageOf(error));

const isConnectionFault = ({ mismatches, faults }: Outcome): boolean =>
  mismatches.length === 0 && faults[0]?.category === 'connection';
