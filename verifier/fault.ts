import type { Reply } from './http/provider-client.js';
import type { ProviderOptions } from './options.js';
import type { FailureCategory, VerificationMismatch } from './results.js';

/** Ends one interaction as a failure. The run goes on. */
export class Fault extends Error {
  constructor(
    readonly category: FailureCategory,
    message: string,
  ) {
    super(message);
  }
}

export const isRefusal = (status: number | undefined): boolean => status === 401 || status === 403;

/** Null for a pass. A mismatch comes first, since what follows one, such as a failed teardown, is often its effect. */
export function categoryOf(
  mismatches: readonly VerificationMismatch[],
  faults: readonly Fault[],
  reply: Reply | undefined,
): FailureCategory | null {
  if (mismatches.length === 0) return faults[0]?.category ?? null;
  return isRefusal(reply?.status) && mismatches.some(({ path }) => path === 'status') ? 'auth' : 'assertion';
}

export function slowness(reply: Reply | undefined, { maxResponseTimeMs: limit = Infinity }: ProviderOptions): Fault[] {
  if (!reply || reply.durationMs <= limit) return [];
  return [
    new Fault('timeout', `The reply took ${Math.ceil(reply.durationMs)} ms, and --max-response-time is ${limit}.`),
  ];
}
