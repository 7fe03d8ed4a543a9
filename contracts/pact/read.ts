import { isJsonObject, type Json, type JsonObject } from '../json.js';
import { readJson } from '../read-json.js';
import { specificationVersionOf } from './identity.js';
import type { Interaction, InteractionHeading, Pact, ProviderState } from './model.js';
import { readMessage, readRequest, readResponse, textOf } from './reading/parts.js';
import { PlaceInPact } from './reading/place-in-pact.js';

/** Reads the text of a pact of any specification version. `source` names it in an `InputError`. */
export function readPact(text: string, source: string): Pact {
  return pactFrom(readJson(text, source), source);
}

export function pactFrom(document: Json, source: string): Pact {
  const place = new PlaceInPact(source);
  const pact = place.object(document);
  const interactions = place.optionalList(pact, 'interactions');
  const messages = place.optionalList(pact, 'messages');
  if (!interactions && !messages) place.refuse('has neither "interactions" nor "messages"');
  const version = Number.parseFloat(textOf(specificationVersionOf(pact)).replace(/^v/i, '')) || 2;
  const readAll = (key: string, list: Json[] = []): Interaction[] =>
    list.map((written, index) => readInteraction(written, key === 'messages', version, place.at(key).at(index)));
  return {
    consumer: readName(pact, 'consumer', place),
    provider: readName(pact, 'provider', place),
    interactions: [...readAll('interactions', interactions), ...readAll('messages', messages)],
  };
}

function readName(pact: JsonObject, role: string, place: PlaceInPact): string {
  return place.at(role).optionalText(place.optionalObject(pact, role) ?? {}, 'name') ?? '';
}

function readInteraction(value: Json, isMessage: boolean, pactVersion: number, place: PlaceInPact): Interaction {
  const written = place.object(value);
  const heading = readHeading(written, place);
  const type = place.optionalText(written, 'type');
  const version = type === undefined ? Math.min(pactVersion, 3) : 4;
  const plugin = pluginNeededBy(written);
  if (plugin !== undefined) {
    return {
      kind: 'unsupported',
      reason: `It needs the Pact plugin for ${plugin}, and Troth runs no plugins.`,
      ...heading,
    };
  }
  const [atRequest, atResponse] = [place.at('request'), place.at('response')];
  switch (type ?? (isMessage || 'contents' in written ? 'Asynchronous/Messages' : 'Synchronous/HTTP')) {
    case 'Synchronous/HTTP':
      return {
        kind: 'http',
        request: readRequest(atRequest.object(written.request), version, atRequest),
        response: readResponse(atResponse.object(written.response), version, atResponse),
        ...heading,
      };
    case 'Asynchronous/Messages':
      return { kind: 'asynchronous-message', message: readMessage(written, version, place), ...heading };
    case 'Synchronous/Messages':
      return {
        kind: 'synchronous-message',
        request: readMessage(place.optionalObject(written, 'request') ?? {}, version, atRequest),
        responses: [written.response ?? []]
          .flat()
          .map((response, index) => readMessage(atResponse.at(index).object(response), version, atResponse.at(index))),
        ...heading,
      };
    default:
      return {
        kind: 'unsupported',
        reason: `Its type ${JSON.stringify(type)} is in no Pact specification.`,
        ...heading,
      };
  }
}

function pluginNeededBy({ pluginConfiguration, transport, type }: JsonObject): string | undefined {
  const plugins = isJsonObject(pluginConfiguration) ? Object.keys(pluginConfiguration) : [];
  if (plugins.length > 0) return plugins.join(' and ');
  const isBuiltIn = typeof transport !== 'string' || /^(https?|message|)$/i.test(transport);
  // A message's transport, such as Kafka, is only a label: its contents are verified all the same.
  return isBuiltIn || (type !== 'Synchronous/HTTP' && transport !== 'grpc') ? undefined : transport;
}

function readHeading(written: JsonObject, place: PlaceInPact): InteractionHeading {
  const { text, testname } = isJsonObject(written.comments) ? written.comments : {};
  return {
    description: textOf(written.description ?? ''),
    id: place.optionalText(written, '_id'),
    key: place.optionalText(written, 'key'),
    pending: written.pending === true,
    providerStates: readProviderStates(written, place),
    comments: text == null ? [] : [text].flat().map(textOf),
    testName: typeof testname === 'string' ? testname : undefined,
  };
}

function readProviderStates(written: JsonObject, place: PlaceInPact): ProviderState[] {
  const key = ['providerStates', 'providerState', 'provider_state'].find((name) => written[name] != null);
  if (key === undefined) return [];
  return [written[key] ?? []]
    .flat()
    .map((state, index) => {
      if (typeof state === 'string') return { name: state, params: {} };
      const at = place.at(key).at(index);
      const object = at.object(state);
      return { name: at.optionalText(object, 'name') ?? '', params: at.optionalObject(object, 'params') ?? {} };
    })
    .filter(({ name }) => name !== '');
}
