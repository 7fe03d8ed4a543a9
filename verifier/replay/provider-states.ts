import { isJsonObject, writeJson, type Json } from '../../contracts/json.js';
import { writeQuery } from '../../contracts/pact/fields.js';
import type { InteractionHeading, ProviderState } from '../../contracts/pact/model.js';
import { embeddedJson } from '../../contracts/pact/reading/body.js';
import { textOf } from '../../contracts/pact/reading/parts.js';
import { Fault } from '../fault.js';
import { withQuery, type Address } from '../http/address.js';
import { jsonIn } from '../http/reply-json.js';
import { headersFor, isSuccess, type Attempt, type Run } from './attempt.js';
import { callHandler, handlerNamed, plainCopy } from './call-handler.js';

type Action = 'setup' | 'teardown';

/** As the official verifiers do, an interaction without a state is announced as the state "", so the provider can reset. */
export function statesOf({ providerStates }: InteractionHeading, { options, states }: Run): readonly ProviderState[] {
  if (options.readOnly) return [];
  const isHeard = states !== undefined || handlerNamed(options.stateHandlers, '') !== undefined;
  return providerStates.length === 0 && isHeard ? [{ name: '', params: {} }] : providerStates;
}

export async function setUp(state: ProviderState, attempt: Attempt): Promise<void> {
  const returned = await change(state, 'setup', attempt);
  Object.assign(attempt.stateValues, isJsonObject(returned) ? returned : {});
}

export async function tearDown(state: ProviderState, attempt: Attempt): Promise<void> {
  await change(state, 'teardown', attempt);
}

async function change(state: ProviderState, action: Action, attempt: Attempt): Promise<Json | undefined> {
  const { options, states, notices } = attempt.run;
  const step = `The ${action === 'setup' ? 'set-up' : 'teardown'} of the provider state "${state.name}"`;
  const handler = handlerNamed(options.stateHandlers, state.name);
  if (handler) {
    const act = (typeof handler === 'function' ? { setup: handler, teardown: undefined } : handler)[action];
    const call = async (): Promise<Json | undefined> => {
      const returned: unknown = await act?.(plainCopy(state.params));
      return typeof returned === 'object' ? embeddedJson(JSON.stringify(returned, bigIntAsText)) : undefined;
    };
    return callHandler(step, 'state', call, options.requestTimeoutMs);
  }
  if (states)
    return action === 'setup' || options.stateChangeTeardown ? post(states, state, action, step, attempt) : undefined;
  notices.add(`Nothing set up the provider state "${state.name}". Give --state-change-url, or a state handler.`);
  return undefined;
}

async function post(
  to: Address,
  { name, params }: ProviderState,
  action: Action,
  step: string,
  attempt: Attempt,
): Promise<Json | undefined> {
  const { client, options } = attempt.run;
  const asQuery = options.stateChangeAsQuery === true;
  const query = Object.entries({ ...params, state: name, action }).map(
    ([key, value]) => [key, [textOf(value)]] as const,
  );
  const request = {
    method: 'POST',
    path: withQuery(to.path + to.search, asQuery ? writeQuery(query) : ''),
    headers: headersFor(attempt, asQuery ? {} : { 'Content-Type': 'application/json' }),
    body: asQuery ? undefined : Buffer.from(writeJson({ state: name, params, action })),
  };
  const reply = await client.send(to, request).catch((error: unknown) => {
    if (!(error instanceof Fault)) throw error;
    throw new Fault(error.category === 'connection' ? 'connection' : 'state', `${step} failed. ${error.message}`);
  });
  if (isSuccess(reply.status)) return jsonIn(reply);
  if (!attempt.exchange.request) Object.assign(attempt.exchange, { origin: to.origin, request, reply });
  throw new Fault('state', `${step} failed: ${to.origin}${to.path} answered ${reply.status}.`);
}

const bigIntAsText = (_: string, value: unknown): unknown => (typeof value === 'bigint' ? String(value) : value);
