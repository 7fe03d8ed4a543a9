import type { ContractKind } from '../findings.js';
import type { Exchange } from '../graphql/calls.js';
import { documentsInManifest } from '../graphql/manifests.js';
import type { Operation } from '../graphql/read-operations.js';
import { InputError } from '../input-error.js';
import { isJsonObject } from '../json.js';
import type { Pact } from '../pact/model.js';
import { pactFrom } from '../pact/read.js';
import { readJson } from '../read-json.js';
import { looksLikeJson } from './kinds.js';

export type Contract =
  | { readonly kind: 'pact'; readonly pact: Pact }
  | { readonly kind: 'graphql-operations'; readonly operations: readonly Operation[] };

/** Reads a pact, a document of GraphQL operations or a persisted-query manifest. */
export async function readContract(text: string, source: string, kind?: ContractKind): Promise<Contract> {
  let documents = [{ text, source }];
  if (kind === 'pact' || looksLikeJson(text)) {
    const json = readJson(text.replace(/^\uFEFF/, ''), source);
    const isPact = kind === 'pact' || (isJsonObject(json) && ('interactions' in json || 'messages' in json));
    const listed = isPact ? undefined : documentsInManifest(json, source);
    if (listed) documents = listed;
    else if (kind === 'graphql-operations') throw new InputError(`${source} is not a persisted-query manifest.`);
    else return { kind: 'pact', pact: pactFrom(json, source) };
  }
  const { readOperations } = await import('../graphql/read-operations.js');
  return { kind: 'graphql-operations', operations: readOperations(documents) };
}

export async function exchangesOf(contract: Contract): Promise<Exchange[]> {
  const { exchangeOfInteraction, exchangeOfOperation } = await import('../graphql/calls.js');
  return contract.kind === 'pact'
    ? contract.pact.interactions.map(exchangeOfInteraction)
    : contract.operations.map(exchangeOfOperation);
}
