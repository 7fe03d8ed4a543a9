import type { IncomingMessage, ServerResponse } from 'node:http';
import { InputError, messageOf } from '../contracts/input-error.js';
import { splitTarget } from '../contracts/pact/matching/target.js';
import type { WireRequest, WireResponse } from '../contracts/pact/wire.js';
import { control, type Controls } from './control.js';
import type { Cors } from './cors.js';
import type { FaultDice } from './faults/dice.js';
import { deliver, responseUnder } from './faults/inflict.js';
import { MAX_REQUEST_MEGABYTES, prepareResponse, readRequest } from './http.js';
import { jsonResponse, type Answer, type Responder } from './responder.js';

export interface StubParts extends Controls {
  /** In order of precedence. The first also explains a request that none can answer. */
  readonly responders: readonly [Responder, ...Responder[]];
  readonly dice: FaultDice;
  readonly cors: Cors;
}

export async function serve(incoming: IncomingMessage, outgoing: ServerResponse, parts: StubParts): Promise<void> {
  const send = (response: WireResponse): void => void outgoing.end(prepareResponse(outgoing, response));
  const request = await readRequest(incoming);
  if (!request) {
    send(jsonResponse(413, { error: `The request is larger than the stub's limit of ${MAX_REQUEST_MEGABYTES} MB.` }));
    return;
  }
  try {
    const own = parts.cors.preflight(request) ?? control(request, parts);
    if (own) send(parts.cors.allow(request, own));
    else answer(request, outgoing, parts);
  } catch (error) {
    for (const name of outgoing.getHeaderNames()) outgoing.removeHeader(name);
    const failure =
      error instanceof InputError
        ? jsonResponse(400, { error: error.message })
        : jsonResponse(500, { error: `The stub cannot give this reply: ${messageOf(error)}.` });
    send(parts.cors.allow(request, failure));
  }
}

function answer(
  request: WireRequest,
  outgoing: ServerResponse,
  { responders, dice, cors, log, states }: StubParts,
): void {
  const found = responders.reduce<Answer | undefined>((earlier, { find }) => earlier ?? find(request), undefined);
  const { source, template, problems = [], respond } = found ?? responders[0].refuse(request);
  states.markUsed();
  const [path] = splitTarget(request.target);
  const faults = dice.roll(request.method, [path, template ?? path]);
  const response = responseUnder(faults, respond);
  const bytes = response && prepareResponse(outgoing, cors.allow(request, response));
  log.add(request, {
    status: response?.status ?? null,
    answeredBy: source,
    problems,
    faults: faults.map(({ kind }) => kind),
  });
  deliver(faults, bytes, outgoing);
}
