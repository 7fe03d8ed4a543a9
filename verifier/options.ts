import type { BrokerClientOptions } from '../client/broker-client.js';
import type { InteractionResult } from './results.js';

/** How to reach the provider. */
export interface ProviderOptions {
  /** May be left out when every interaction is a message with a handler or a `messageUrl`. */
  readonly providerBaseUrl?: string;
  /** Added to every request, in place of the pact's headers of the same names. */
  readonly headers?: Readonly<Record<string, string>>;
  readonly disableSslVerification?: boolean;
  /** The limit for each request and each handler. 10,000 unless set. */
  readonly requestTimeoutMs?: number;
  readonly maxResponseTimeMs?: number;
  /** A path or URL that must answer 2xx before the run starts, or true to wait for any answer from the provider. */
  readonly waitFor?: string | boolean;
  /** 60,000 unless set. */
  readonly waitTimeoutMs?: number;
}

/** The options follow the flags of `troth verify`, and add handlers. See docs/verifying.md. */
export interface VerifyOptions extends ProviderOptions {
  /** Files, folders and URLs. Without them, the provider's pacts come from the broker. */
  readonly pacts?: readonly string[];
  readonly provider?: string;
  /** Without a `baseUrl`, the credentials are for the URLs in `pacts`. */
  readonly broker?: Partial<BrokerClientOptions>;
  readonly consumerVersionSelectors?: readonly ConsumerVersionSelector[];
  readonly enablePending?: boolean;
  /** An ISO 8601 date. */
  readonly includeWipPactsSince?: string;
  /** Verifies just the pacts for which `providerAppVersion` owes a result. */
  readonly owed?: boolean;
  readonly ignoreNoPactsError?: boolean;

  readonly publish?: boolean;
  readonly providerAppVersion?: string;
  readonly providerBranch?: string;
  readonly providerTags?: readonly string[];
  readonly buildUrl?: string;

  /** By the state's name. A state without a handler goes to `stateChangeUrl`. */
  readonly stateHandlers?: Readonly<Record<string, StateHandler>>;
  readonly stateChangeUrl?: string;
  readonly stateChangeTeardown?: boolean;
  readonly stateChangeAsQuery?: boolean;

  /** By the interaction's description. A message without a handler is asked of `messageUrl`, if that is set. */
  readonly messageHandlers?: Readonly<Record<string, MessageHandler>>;
  /** Without `messageHandlers`, it is `providerBaseUrl` unless set. */
  readonly messageUrl?: string;

  /** May change each of the pact's requests just before it is sent. */
  readonly requestFilter?: (request: ProviderRequest) => void | Promise<void>;

  /** A regular expression. A run that is filtered by description or state is never published. */
  readonly filterDescription?: string;
  readonly filterState?: string;
  readonly filterNoState?: boolean;
  readonly filterConsumers?: readonly string[];
  /** Sends only safe methods, sets no state and publishes nothing. */
  readonly readOnly?: boolean;
  readonly exitOnFirstError?: boolean;

  /** How many interactions without a provider state may run at once. 1 unless set. */
  readonly concurrency?: number;
  /** How often an interaction is tried again after a connection fault. 2 unless set. */
  readonly retries?: number;

  readonly onProgress?: (progress: VerificationProgress) => void;
}

/** Passed to the broker as it is, as in `{ mainBranch: true }` or `{ consumer: 'web', environment: 'production' }`. */
export type ConsumerVersionSelector = Readonly<Record<string, unknown>>;

export type StateParams = Readonly<Record<string, unknown>>;

/** A set-up may return an object, whose values the pact's `fromProviderState` expressions then use. */
export type StateHandler =
  | ((params: StateParams) => unknown)
  | { readonly setup?: (params: StateParams) => unknown; readonly teardown?: (params: StateParams) => unknown };

/** `contents` is text, bytes, or a value that stands for its JSON. */
export interface ProviderMessage {
  readonly contents: unknown;
  readonly metadata?: Readonly<Record<string, unknown>>;
}

export interface MessageRequest {
  readonly description: string;
  readonly providerStates: readonly { readonly name: string; readonly params: StateParams }[];
  /** What the consumer sends, in a synchronous interaction. */
  readonly request?: ProviderMessage;
}

/** Gives a list where a synchronous interaction expects several responses. */
export type MessageHandler = (
  asked: MessageRequest,
) => ProviderMessage | ProviderMessage[] | Promise<ProviderMessage | ProviderMessage[]>;

export interface ProviderRequest {
  method: string;
  /** With its query string, escaped as it will be sent. */
  path: string;
  headers: Record<string, string>;
  body: Uint8Array | undefined;
}

/** An interaction has ended. */
export interface VerificationProgress {
  readonly consumer: string;
  readonly provider: string;
  readonly source: string;
  readonly interaction: InteractionResult;
  /** Counted over the whole run. */
  readonly done: number;
  readonly total: number;
}
