import type { JsonObject } from '../../contracts/json.js';
import type { Address } from '../http/address.js';
import { mergeHeaders, type Headers } from '../http/headers.js';
import type { ProviderClient, Reply } from '../http/provider-client.js';
import type { ProviderRequest, VerifyOptions } from '../options.js';
import type { Exchange } from '../redact.js';
import { callHandler } from './call-handler.js';

/** What stays the same for a whole run. */
export interface Run {
  readonly client: ProviderClient;
  readonly options: VerifyOptions;
  readonly provider: Address | undefined;
  readonly states: Address | undefined;
  readonly messages: Address | undefined;
  readonly notices: Set<string>;
}

/** One try at one interaction. */
export interface Attempt {
  readonly run: Run;
  readonly traceparent: string;
  /** The parameters of its provider states, and the values that their set-up returned. */
  readonly stateValues: JsonObject;
  /** Kept for the report, which needs it most when the attempt broke off. */
  readonly exchange: Exchange;
}

/** The pact's own headers win over the trace, and the user's win over both. */
export function headersFor({ run, traceparent }: Attempt, own: Headers): Headers {
  return mergeHeaders(mergeHeaders({ traceparent }, own), run.options.headers);
}

/** Sends the interaction's own request, as the request filter leaves it. */
export async function sendRecorded({ run, exchange }: Attempt, to: Address, request: ProviderRequest): Promise<Reply> {
  const { requestFilter, requestTimeoutMs } = run.options;
  if (requestFilter)
    await callHandler('The request filter', 'assertion', () => requestFilter(request), requestTimeoutMs);
  exchange.origin = to.origin;
  exchange.request = request;
  exchange.reply = await run.client.send(to, request);
  return exchange.reply;
}

export const isSuccess = (status: number): boolean => status >= 200 && status < 300;
