import type { BrokerClient } from '../../client/broker-client.js';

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
