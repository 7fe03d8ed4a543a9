import { messageOf } from '../../contracts/input-error.js';
import type { InteractionHeading, ProviderState } from '../../contracts/pact/model.js';
import { categoryOf, Fault, slowness } from '../fault.js';
import { addressOf, type Address } from '../http/address.js';
import type { ProviderClient } from '../http/provider-client.js';
import { newTraceparent, traceIdOf } from '../http/trace.js';
import type { VerifyOptions } from '../options.js';
import type { InteractionResult, VerificationMismatch } from '../results.js';
import type { Attempt, Run } from './attempt.js';
import { setUp, statesOf, tearDown } from './provider-states.js';

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 2000;
const FAULTS_WHEN_DOWN = 3;

/** An interaction of a pact, or a request made from a spec. */
export interface Task {
  readonly heading: InteractionHeading;
  readonly pending: boolean;
  readonly needsStates: boolean;
  /** Asks the provider and compares. It may throw a `Fault`. */
  readonly perform: (attempt: Attempt) => Promise<VerificationMismatch[]>;
  readonly rerun: () => string | undefined;
}

interface Outcome {
  readonly attempt: Attempt;
  readonly mismatches: readonly VerificationMismatch[];
  readonly faults: readonly Fault[];
}

/** Runs tasks within their provider states, and tries again after a connection fault. */
export class Replayer {
  readonly #run: Run;
  /** While the provider seems to be down, pausing for each interaction would only make the failure slow. */
  #faultsInARow = 0;

  constructor(client: ProviderClient, options: VerifyOptions, notices: Set<string>) {
    const at = (url: string | undefined): Address | undefined => (url === undefined ? undefined : addressOf(url));
    const { providerBaseUrl, stateChangeUrl, messageUrl = providerBaseUrl } = options;
    const [provider, states, messages] = [providerBaseUrl, stateChangeUrl, messageUrl].map(at);
    this.#run = { client, options, notices, provider, states, messages };
  }

  async replay(task: Task): Promise<InteractionResult> {
    const { options } = this.#run;
    const startedAt = performance.now();
    const traceparent = newTraceparent();
    const allowedRetries = this.#faultsInARow >= FAULTS_WHEN_DOWN ? 0 : (options.retries ?? 2);
    let outcome = await this.#try(task, traceparent);
    let retries = 0;
    for (; isConnectionFault(outcome) && retries < allowedRetries; retries++) {
      await new Promise((resolve) => setTimeout(resolve, Math.min(FIRST_PAUSE_MS * 3 ** retries, LONGEST_PAUSE_MS)));
      outcome = await this.#try(task, traceparent);
    }
    this.#faultsInARow = isConnectionFault(outcome) ? this.#faultsInARow + 1 : 0;

    const { attempt, mismatches, faults } = outcome;
    const { description, id, providerStates, comments, testName } = task.heading;
    const category = categoryOf(mismatches, faults, attempt.exchange.reply);
    const result: InteractionResult = {
      description,
      id,
      providerStates: providerStates.map(({ name }) => name),
      success: category === null,
      category,
      mismatches: [],
      errors: [],
      pending: task.pending,
      flaky: category === null && retries > 0,
      durationMs: Math.round(performance.now() - startedAt),
      traceId: traceIdOf(attempt.exchange.request, traceparent),
      comments,
      testName,
    };
    if (result.success) return result;
    const { redact } = await import('../redact.js');
    const evidence = redact(attempt.exchange, { mismatches, errors: faults.map(messageOf) }, options.headers);
    return { ...result, ...evidence, rerun: task.rerun() };
  }

  /** Every state that was set up is torn down, the last one first, whatever happened in between. */
  async #try({ heading, needsStates, perform }: Task, traceparent: string): Promise<Outcome> {
    const attempt: Attempt = { run: this.#run, traceparent, stateValues: {}, exchange: {} };
    const standing: ProviderState[] = [];
    const faults: Fault[] = [];
    let mismatches: readonly VerificationMismatch[] = [];
    try {
      for (const { params } of heading.providerStates) Object.assign(attempt.stateValues, params);
      for (const state of needsStates ? statesOf(heading, this.#run) : []) {
        await setUp(state, attempt);
        standing.unshift(state);
      }
      mismatches = await perform(attempt);
      faults.push(...slowness(attempt.exchange.reply, this.#run.options));
    } catch (error) {
      faults.push(faultFrom(error));
    }
    for (const state of standing) {
      await tearDown(state, attempt).catch((error: unknown) => faults.push(faultFrom(error)));
    }
    return { attempt, mismatches, faults };
  }
}

function faultFrom(error: unknown): Fault {
  return error instanceof Fault ? error : new Fault('assertion', messageOf(error));
}

function isConnectionFault({ mismatches, faults }: Outcome): boolean {
  return mismatches.length === 0 && faults[0]?.category === 'connection';
}
