import { InputError } from '../contracts/input-error.js';
import { isJsonObject, type Json } from '../contracts/json.js';
import { parseQuery } from '../contracts/pact/fields.js';
import { splitTarget } from '../contracts/pact/matching/target.js';
import type { WireRequest, WireResponse } from '../contracts/pact/wire.js';
import { readJson } from '../contracts/read-json.js';
import type { ProviderStates } from './provider-states.js';
import type { RequestLog } from './request-log.js';
import { emptyResponse, jsonResponse } from './responder.js';

export interface Controls {
  readonly states: ProviderStates;
  readonly log: RequestLog;
  readonly reset: () => void;
}

const ROUTES = 'POST or DELETE /_troth/state, GET or DELETE /_troth/requests, and POST /_troth/reset';

/** Answers the stub's own routes. Undefined for any other request. */
export function control(request: WireRequest, { states, log, reset }: Controls): WireResponse | undefined {
  const [path] = splitTarget(request.target);
  if (!path.startsWith('/_troth/')) return undefined;
  switch (`${request.method} ${path}`) {
    case 'POST /_troth/state':
      changeState(stateChangeIn(request), states);
      return jsonResponse(200, {});
    case 'GET /_troth/requests':
      return { ...jsonResponse(200, null), body: Buffer.from(JSON.stringify({ requests: log.all() })) };
    case 'DELETE /_troth/state':
      states.clear();
      break;
    case 'DELETE /_troth/requests':
      log.clear();
      break;
    case 'POST /_troth/reset':
      reset();
      break;
    default:
      return jsonResponse(404, { error: `The stub's own routes are ${ROUTES}.` });
  }
  return emptyResponse(204);
}

/** Verifiers send it as JSON, or on request as a query. */
function stateChangeIn({ target, body }: WireRequest): Json {
  if (body.length > 0) return readJson(new TextDecoder().decode(body), 'The state change');
  const pairs = [...parseQuery(splitTarget(target)[1])].map(([name, [value]]) => [name, value] as const);
  const { state, action, ...params } = Object.fromEntries(pairs);
  return { state, action, params };
}

function changeState(change: Json, states: ProviderStates): void {
  const { state, params = null, action = 'setup' } = isJsonObject(change) ? change : {};
  // Ruby's verifier sends null for an interaction without a state.
  const name = state === null ? '' : state;
  if (typeof name !== 'string' || (params !== null && !isJsonObject(params))) {
    throw new InputError('Send the state change as {"state": "an order exists", "params": {}, "action": "setup"}.');
  }
  if (action === 'setup') states.setUp({ name, params: params ?? {} });
  else if (action === 'teardown') states.tearDown(name);
  else throw new InputError('The "action" of a state change must be "setup" or "teardown".');
}
