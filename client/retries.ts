import { codeOf } from '../contracts/input-error.js';
import { BrokerError } from './broker-error.js';

const PAUSES_IN_SECONDS = [0.25, 1, 2];
const LONGEST_PAUSE_IN_SECONDS = 30;

export const pause = (seconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, seconds * 1000));

/** A request that is not `repeatable` is sent again only when the broker cannot have acted on it. */
export async function withRetries<T>(
  attempt: () => Promise<T>,
  repeatable: boolean,
  log?: (line: string) => void,
): Promise<T> {
  for (const usualPause of PAUSES_IN_SECONDS) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof BrokerError && (wasNotHandled(error) || (repeatable && mayPass(error))))) throw error;
      const seconds = error.retryAfterSeconds ?? usualPause;
      if (seconds > LONGEST_PAUSE_IN_SECONDS) throw error;
      log?.(`Trying again in ${seconds} s.`);
      await pause(seconds);
    }
  }
  return attempt();
}

function wasNotHandled({ status, cause }: BrokerError): boolean {
  return status === 429 || ['ECONNREFUSED', 'EAI_AGAIN'].includes(codeOf(cause) ?? '');
}

function mayPass({ status, cause }: BrokerError): boolean {
  return (
    [502, 503, 504].includes(status ?? 0) || ['ECONNRESET', 'EPIPE', 'UND_ERR_SOCKET'].includes(codeOf(cause) ?? '')
  );
}
