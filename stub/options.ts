import type { BrokerClientOptions } from '../client/broker-client.js';
import type { FaultConfig } from './faults/config.js';
import type { StubRequest } from './request-log.js';

export interface StubOptions {
  /** Pacts, an OpenAPI document, a GraphQL schema, or folders of them. */
  readonly files?: readonly string[];

  /** Takes this provider's spec and pacts from `broker`. */
  readonly provider?: string;
  readonly broker?: BrokerClientOptions;
  /** At most one of these three picks the provider's version. Without any, it is the latest. */
  readonly providerAppVersion?: string;
  readonly providerBranch?: string;
  readonly environment?: string;
  /** Takes only one kind of contract from the broker. */
  readonly only?: 'pacts' | 'spec';

  /** Any free port unless set. */
  readonly port?: number;
  /** 127.0.0.1 unless set. */
  readonly host?: string;
  /** Origins whose pages may call the stub, or `*`. Pages on localhost always may. */
  readonly corsOrigins?: readonly string[];

  /** OpenAPI: remembers what was created, changed and deleted. */
  readonly stateful?: boolean;
  /** Another seed gives other generated values. */
  readonly seed?: string;
  /** A config, or the path of a JSON or YAML file that holds one. */
  readonly faults?: string | FaultConfig;
  /** GraphQL: values by type and field, or the path of a JSON or YAML file that holds them. */
  readonly fixtures?: string | Readonly<Record<string, unknown>>;

  /** Called for each request as it enters the log. */
  readonly onRequest?: (request: StubRequest) => void;
}

export interface Stub {
  readonly url: string;
  /** What was read past or left out at the start. */
  readonly warnings: readonly string[];
  /** The last 1,000 requests, oldest first. */
  requests(): StubRequest[];
  /** Makes this the only provider state. */
  setState(name: string, params?: Readonly<Record<string, unknown>>): void;
  /** Forgets states, stored resources and the log, and starts the faults' dice afresh. */
  reset(): void;
  stop(): Promise<void>;
}
