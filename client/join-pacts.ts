import { InputError } from '../contracts/input-error.js';
import { canonicalJson, type Json, type JsonObject } from '../contracts/json.js';
import type { PactToPublish } from './pacts-to-publish.js';
import { listAt, textAt, valueAt } from './reply-fields.js';

/** Joins the files of one consumer and provider, as parallel test runs leave them. The first gives the metadata. */
export function joinPacts(pacts: readonly PactToPublish[]): JsonObject {
  const joined = { ...pacts[0]?.document };
  for (const key of ['interactions', 'messages']) {
    if (pacts.length > 1 && pacts.some(({ document }) => key in document)) joined[key] = joinLists(pacts, key);
  }
  return joined;
}

function joinLists(pacts: readonly PactToPublish[], key: string): Json[] {
  const joined = new Map<string, Json>();
  const pathsByName = new Map<string, string>();
  for (const { path, document } of pacts) {
    for (const interaction of listAt(document, key)) {
      const content = canonicalJson(interaction);
      if (joined.has(content)) continue;
      joined.set(content, interaction);
      const description = textAt(interaction, 'description') ?? '';
      const state = valueAt(interaction, 'providerState') ?? valueAt(interaction, 'providerStates');
      // `pact-broker` keeps both of two stateless interactions that share a description.
      if (state == null) continue;
      const name = canonicalJson([description, state]);
      const earlier = pathsByName.get(name) ?? path;
      if (earlier !== path) {
        throw new InputError(
          `${earlier} and ${path} both have "${description}" in the same provider state, with different content. ` +
            'Give one another description, or fix any random data in it.',
        );
      }
      pathsByName.set(name, path);
    }
  }
  return [...joined.values()];
}
