import { isJsonObject, isRecord, type JsonObject } from '../../contracts/json.js';
import { encodeBody } from '../../contracts/pact/charsets.js';
import type { Body, InteractionHeading, PactMessage } from '../../contracts/pact/model.js';
import { embeddedJson } from '../../contracts/pact/reading/body.js';
import { contentTypeIn } from '../../contracts/pact/reading/parts.js';
import type { WireMessage } from '../../contracts/pact/wire.js';
import type { MessageHandler, VerifyOptions } from '../options.js';
import { callHandler, plainCopy } from './call-handler.js';

export function askHandler(
  handler: MessageHandler,
  { description, providerStates }: InteractionHeading,
  request: PactMessage | undefined,
  { requestTimeoutMs }: VerifyOptions,
): Promise<WireMessage[]> {
  const asked = {
    description,
    providerStates: providerStates.map(({ name, params }) => ({ name, params: plainCopy(params) })),
    request: request && { contents: contentsOf(request.body), metadata: plainCopy(request.metadata) },
  };
  const ask = async (): Promise<WireMessage[]> => [await handler(asked)].flat().map(onWire);
  return callHandler(`The message handler for "${description}"`, 'assertion', ask, requestTimeoutMs);
}

function contentsOf(body: Body | undefined): unknown {
  if (body?.kind === 'json') return plainCopy({ value: body.value }).value;
  return body?.kind === 'text' ? body.text : body?.kind === 'binary' ? body.bytes : undefined;
}

function onWire(message: unknown): WireMessage {
  if (!isRecord(message) || !('contents' in message)) throw new Error('it must return { contents, metadata }.');
  const { contents = '' } = message;
  const written = embeddedJson(JSON.stringify(message.metadata ?? {}));
  const metadata: JsonObject = isJsonObject(written) ? written : {};
  const contentType = contentTypeIn(metadata);
  if (contents instanceof Uint8Array) return { metadata, body: contents };
  if (typeof contents === 'string') return { metadata, body: encodeBody(contents, contentType) };
  return { metadata, body: encodeBody(JSON.stringify(contents), contentType) };
}
