import { matchResponse } from '../../contracts/pact/matching/match.js';
import type { HttpInteraction, Mismatch } from '../../contracts/pact/model.js';
import { requestOnWire } from '../../contracts/pact/wire.js';
import { Fault } from '../fault.js';
import { under } from '../http/address.js';
import { headersFrom } from '../http/headers.js';
import { headersFor, sendRecorded, type Attempt } from './attempt.js';
import { contextOf, hasGenerators, loadGenerators } from './generators.js';

export async function replayHttp(interaction: HttpInteraction, attempt: Attempt): Promise<Mismatch[]> {
  const { provider } = attempt.run;
  if (!provider) throw new Fault('connection', 'No provider is named. Give --provider-base-url URL.');
  let { request, response } = interaction;
  if (hasGenerators(request) || hasGenerators(response)) {
    const { generateRequest, generateResponse, withStateGeneratorsOnly } = await loadGenerators();
    request = generateRequest(request, contextOf(attempt));
    response = generateResponse(withStateGeneratorsOnly(response), contextOf(attempt));
  }

  const { method, target, headers, body } = requestOnWire(request);
  const reply = await sendRecorded(attempt, provider, {
    method,
    path: under(provider, target),
    headers: headersFor(attempt, headersFrom(headers)),
    body: body.length > 0 ? body : undefined,
  });
  const mismatches = matchResponse(response, reply);
  // Zero bytes may be UTF-16, in which the word cannot be seen yet.
  if (!reply.body.includes('"errors"') && !reply.body.includes(0)) return mismatches;
  return [...(await import('./graphql-errors.js')).unexpectedGraphqlErrors(interaction, reply), ...mismatches];
}
