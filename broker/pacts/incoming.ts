import type { ContractKind } from '../../contracts/findings.js';
import { InputError } from '../../contracts/input-error.js';
import { isJsonObject, writeJson, type Json, type JsonObject } from '../../contracts/json.js';
import { hashText, identifyPact } from '../../contracts/pact/identity.js';
import { mergePacts } from '../../contracts/pact/merge.js';
import { readJson } from '../../contracts/read-json.js';
import { invalid } from '../http/problem.js';
import { publishingConflict } from './difference.js';

/** A contract that has been read, and is not yet stored. */
export interface IncomingContract {
  readonly provider: string;
  readonly kind: ContractKind;
  readonly hash: string;
  /** The text to store. Most publishes repeat known content, and never ask for it. */
  readonly content: () => string;
  /** Whether a pact is added to the one that the version already has. */
  readonly merge: boolean;
}

const lists = ['interactions', 'messages'] as const;

const MAX_REMEMBERED = 10_000;

/** The identities of texts that were read lately. They follow from the text alone, so they cannot go stale. */
const identities = new Map<string, string>();

type Parties = Readonly<Record<'consumer' | 'provider', string>>;

/** Most builds publish the very text that the one before did, which need not be read again. */
export function incomingPact(text: string, source: string, parties: Parties, merge: boolean): IncomingContract {
  const key = hashText(JSON.stringify(parties) + text);
  const hash = identities.get(key);
  const read = (): IncomingContract => readPact(text, source, parties, merge);
  if (hash !== undefined)
    return { provider: parties.provider, kind: 'pact', hash, content: () => read().content(), merge };
  const contract = read();
  if (identities.size === MAX_REMEMBERED) identities.clear();
  identities.set(key, contract.hash);
  return contract;
}

/** Checks no more than storing needs: a pact that only newer verifiers can run must still get through. */
function readPact(text: string, source: string, parties: Parties, merge: boolean): IncomingContract {
  const document = readJson(text, source);
  const isList = (list: Json | undefined): boolean => list == null || (Array.isArray(list) && list.every(isJsonObject));
  if (!isJsonObject(document) || lists.every((key) => document[key] == null)) {
    throw new InputError(`${source} is not a pact: it has neither "interactions" nor "messages".`);
  }
  const odd = lists.find((key) => !isList(document[key]));
  if (odd !== undefined) throw new InputError(`${source} is not a pact: its "${odd}" must be a list of objects.`);
  for (const [role, name] of Object.entries(parties)) {
    const party = document[role];
    if (isJsonObject(party) && party.name != null && party.name !== name) {
      throw invalid(`${role}.name`, `is ${writeJson(party.name)} in the pact, but it is being published for "${name}"`);
    }
  }
  const named = { consumer: { name: parties.consumer }, provider: { name: parties.provider }, ...document };
  return pactOf(parties.provider, { ...named, _links: undefined, createdAt: undefined }, merge);
}

function pactOf(provider: string, pact: JsonObject, merge: boolean): IncomingContract {
  const { hash, document } = identifyPact(pact);
  return { provider, kind: 'pact', hash, content: () => writeJson(document), merge };
}

export function incomingOperations(text: string, provider: string): IncomingContract {
  return {
    provider,
    kind: 'graphql-operations',
    hash: hashText(`operations\n${text.trim()}`),
    content: () => text,
    merge: false,
  };
}

/** Adds a pact's interactions to those of an earlier one. A description and a provider state name one interaction. */
export function addedTo(earlierText: string, incoming: IncomingContract): IncomingContract {
  const documents = [earlierText, incoming.content()].map((text) => readJson(text, 'The pact')).filter(isJsonObject);
  const merged = mergePacts(
    documents.map((document) => ({ document })),
    ({ description }) => {
      const message = `Cannot merge the pacts for ${incoming.provider}: two different interactions have the description ${writeJson(description)} and the same provider state. Give one of them another description.`;
      throw publishingConflict(message);
    },
  );
  return pactOf(incoming.provider, merged, true);
}
