import type { BrokerClient } from '../../client/broker-client.js';
import { isRecord } from '../../contracts/json.js';
import type { Pact } from '../../contracts/pact/model.js';

export interface FoundPact {
  readonly pact: Pact;
  /** Its file or URL, without credentials. */
  readonly source: string;
  readonly pending: boolean;
  readonly notices: readonly BrokerNotice[];
  /** Where its result goes. A pact that no broker served has no such place. */
  readonly resultsTo?: { readonly broker: BrokerClient; readonly url: string; readonly providerUrl: string };
}

/** `when` is a moment such as `before_verification` or `after_verification:success_true_published_false`. */
export interface BrokerNotice {
  readonly when: string;
  readonly text: string;
}

/** The value under some keys of a broker's reply. */
export function valueAt(reply: unknown, ...keys: string[]): unknown {
  return keys.reduce((value, key) => (isRecord(value) ? value[key] : undefined), reply);
}

export function textAt(reply: unknown, ...keys: string[]): string | undefined {
  const value = valueAt(reply, ...keys);
  return typeof value === 'string' ? value : undefined;
}
