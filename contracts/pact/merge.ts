import { canonicalJson, isJsonObject, type Json, type JsonObject } from '../json.js';

/** Two pacts give one description and provider state different content. */
export interface Clash<T> {
  readonly earlier: T;
  readonly later: T;
  readonly description: Json;
  readonly hasState: boolean;
}

/**
 * Joins pacts of one consumer and provider, as parallel test runs leave them. The first is kept whole, with its
 * metadata, and the others add what is new. Where `onClash` does not throw, both interactions are kept.
 */
export function mergePacts<T extends { readonly document: JsonObject }>(
  pacts: readonly T[],
  onClash: (clash: Clash<T>) => void,
): JsonObject {
  const merged = { ...pacts[0]?.document };
  for (const key of pacts.length > 1 ? ['interactions', 'messages'] : []) {
    const kept: JsonObject[] = [];
    const contents = new Set<string>();
    const owners = new Map<string, T>();
    for (const pact of pacts) {
      for (const interaction of [pact.document[key]].flat().filter(isJsonObject)) {
        const content = canonicalJson({ ...interaction, _id: undefined });
        if (contents.has(content) && pact !== pacts[0]) continue;
        const { description = '', providerStates, providerState, provider_state } = interaction;
        const state = providerStates ?? providerState ?? provider_state ?? null;
        const name = canonicalJson([description, state]);
        const earlier = owners.get(name) ?? pact;
        if (earlier !== pact) onClash({ earlier, later: pact, description, hasState: state !== null });
        owners.set(name, earlier);
        contents.add(content);
        kept.push(interaction);
      }
    }
    if (kept.length > 0) merged[key] = kept;
  }
  return merged;
}
