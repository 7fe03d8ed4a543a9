import { isJsonObject, writeJson, type Json, type JsonObject } from '../../contracts/json.js';
import type { Body, InteractionHeading, PactMessage } from '../../contracts/pact/model.js';
import { embeddedJson } from '../../contracts/pact/reading/body.js';
import { contentTypeIn } from '../../contracts/pact/reading/parts.js';
import { contentTypeFor, type WireMessage } from '../../contracts/pact/wire.js';
import { Fault, isRefusal } from '../fault.js';
import type { Address } from '../http/address.js';
import { headersFor, isSuccess, sendRecorded, type Attempt } from './attempt.js';

/** Asks for a message in the way of the official verifiers, so that an endpoint written for them serves unchanged. */
export async function askEndpoint(
  to: Address,
  { description, providerStates }: InteractionHeading,
  request: PactMessage | undefined,
  attempt: Attempt,
): Promise<WireMessage> {
  const question = {
    description,
    providerStates: providerStates.map(({ name, params }) => ({ name, params })),
    request: request && { contents: request.body && contentsOf(request.body), metadata: request.metadata },
  };
  const { status, headers, body } = await sendRecorded(attempt, to, {
    method: 'POST',
    path: to.path + to.search,
    headers: headersFor(attempt, { 'Content-Type': 'application/json' }),
    body: Buffer.from(writeJson(question)),
  });
  if (!isSuccess(status)) {
    const what = `${to.origin}${to.path} answered ${status} when asked for the message.`;
    throw isRefusal(status)
      ? new Fault('auth', what)
      : new Fault('assertion', `${what} --message-url names where messages are produced.`);
  }
  const metadata = metadataIn((headers.get('pact-message-metadata') ?? headers.get('pact_message_metadata'))?.[0]);
  const [contentType] = headers.get('content-type') ?? [];
  return { body, metadata: contentType && !contentTypeIn(metadata) ? { ...metadata, contentType } : metadata };
}

/** A body as V4 writes it. */
function contentsOf(body: Body): Json {
  const contentType = contentTypeFor(body);
  if (body.kind === 'binary')
    return { content: Buffer.from(body.bytes).toString('base64'), contentType, encoded: 'base64' };
  const content = body.kind === 'json' ? body.value : body.kind === 'text' ? body.text : '';
  return { content, contentType, encoded: false };
}

function metadataIn(header: string | undefined): JsonObject {
  const metadata = header ? embeddedJson(Buffer.from(header, 'base64').toString()) : {};
  if (metadata === null || isJsonObject(metadata)) return metadata ?? {};
  throw new Fault('assertion', 'The Pact-Message-Metadata header must be a JSON object, in Base64.');
}
