import { createHash } from 'node:crypto';
import { canonicalJson, isJsonObject, type Json, type JsonObject } from '../json.js';

export interface PactIdentity {
  /** Equal for pacts that ask the same of a provider, whatever the order of their keys and interactions. */
  readonly hash: string;
  /** The document with an `_id` on each interaction, by which verifiers report their results. */
  readonly document: JsonObject;
}

/** The length that Pact clients know from the Pact Broker's identifiers. */
export const hashText = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 40);

/** A pact's identity is its sorted interactions and messages, and its specification version. */
export function identifyPact(document: JsonObject): PactIdentity {
  const identified: JsonObject = { ...document };
  const parts = [canonicalJson(specificationVersionOf(document))];
  for (const key of ['interactions', 'messages']) {
    const list = document[key];
    if (!Array.isArray(list)) continue;
    const ids: string[] = [];
    identified[key] = list.map((interaction) => {
      const bare = isJsonObject(interaction) ? { ...interaction, _id: undefined } : interaction;
      const id = hashText(canonicalJson(bare));
      ids.push(id);
      return isJsonObject(bare) ? { ...bare, _id: id } : bare;
    });
    if (ids.length > 0) parts.push(key, ...ids.sort());
  }
  return { hash: hashText(parts.join('\n')), document: identified };
}

/** Pact libraries have spelled this key in three ways. */
export function specificationVersionOf({ metadata }: JsonObject): Json {
  if (!isJsonObject(metadata)) return null;
  const specification = metadata.pactSpecification ?? metadata['pact-specification'];
  return (isJsonObject(specification) ? specification.version : metadata.pactSpecificationVersion) ?? null;
}
