/**
 * - `assertion`: the provider does not do what the pact says, or the interaction cannot be replayed.
 * - `connection`: the provider could not be reached, or broke off.
 * - `timeout`: it was too slow.
 * - `auth`: it answered 401 or 403 where the pact expects another status.
 * - `state`: a provider state could not be set up or torn down.
 */
export type FailureCategory = 'assertion' | 'connection' | 'timeout' | 'auth' | 'state';

export interface VerificationMismatch {
  /** `status`, `header.NAME`, `metadata.NAME`, or a path into the body such as `$.lines[0].sku`. */
  readonly path: string;
  /** Undefined where there is no such value. A large one is given as the start of its text. */
  readonly expected: unknown;
  readonly actual: unknown;
  readonly message: string;
}

/** Secrets are redacted, and a long body is cut short. */
export interface RecordedRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string;
}

export interface RecordedResponse {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string;
}

export interface InteractionResult {
  readonly description: string;
  /** The broker's name for the interaction. */
  readonly id: string | undefined;
  readonly providerStates: readonly string[];
  readonly success: boolean;
  /** Null for a pass. */
  readonly category: FailureCategory | null;
  readonly mismatches: readonly VerificationMismatch[];
  /** What went wrong, apart from mismatches. */
  readonly errors: readonly string[];
  /** The interaction or its pact is pending, so a failure does not fail the run. */
  readonly pending: boolean;
  /** It passed, but only after a connection fault. */
  readonly flaky: boolean;
  readonly durationMs: number;
  /** From the `traceparent` header of its requests. */
  readonly traceId: string;
  /** What the consumer's team noted in a V4 pact. */
  readonly comments: readonly string[];
  readonly testName: string | undefined;
  /** On a failure, as far as they came about. */
  readonly request?: RecordedRequest;
  readonly response?: RecordedResponse;
  /** On a failure: the command that runs this interaction alone. A run that uses handlers or a filter has none. */
  readonly rerun?: string;
}

export interface SkippedInteraction {
  readonly description: string;
  readonly reason: 'filtered' | 'read-only' | 'earlier-failure';
}

export interface PactResult {
  readonly consumer: string;
  readonly provider: string;
  /** Its file or URL. */
  readonly source: string;
  /** The broker calls it pending or work in progress, so a failure does not fail the run. */
  readonly pending: boolean;
  /** Some of its interactions ran, and they all passed. */
  readonly success: boolean;
  readonly published: boolean;
  readonly interactions: readonly InteractionResult[];
  readonly skipped: readonly SkippedInteraction[];
  readonly notices: readonly string[];
}

/** A reason for a run to fail that lies in no single interaction. */
export interface VerificationProblem {
  readonly kind: 'nothing-verified' | 'publishing-failed';
  readonly message: string;
}

export interface VerificationResult {
  /** There are no problems, and every failure is pending. */
  readonly success: boolean;
  readonly pacts: readonly PactResult[];
  readonly problems: readonly VerificationProblem[];
  readonly notices: readonly string[];
}
