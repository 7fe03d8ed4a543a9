import { canonicalJson } from '../../contracts/json.js';
import { bufferOf } from '../../contracts/pact/charsets.js';
import type { HttpInteraction } from '../../contracts/pact/model.js';
import { requestOnWire, responseOnWire, type WireRequest, type WireResponse } from '../../contracts/pact/wire.js';

const textOfWire = ({ headers, body, ...rest }: WireRequest | WireResponse): string =>
  JSON.stringify([rest, [...headers].sort(), bufferOf(body).toString('latin1')]);

/** Warns of interactions that expect different replies to one request in one state, since a stub can give only one. */
export function twinsAmong(interactions: readonly HttpInteraction[]): string[] {
  const firsts = new Map<string, HttpInteraction>();
  return interactions.flatMap((interaction) => {
    const states = canonicalJson(interaction.providerStates.map(({ name, params }) => [name, params]));
    const key = states + textOfWire(requestOnWire(interaction.request));
    const first = firsts.get(key);
    if (!first) firsts.set(key, interaction);
    if (!first || textOfWire(responseOnWire(first.response)) === textOfWire(responseOnWire(interaction.response)))
      return [];
    const both = `"${first.description}" and "${interaction.description}"`;
    return `${both} have the same request and states, so only one can answer. Give them different provider states.`;
  });
}
