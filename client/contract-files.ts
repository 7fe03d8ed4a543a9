import { readContract, type Contract } from '../contracts/analysis/contracts.js';
import { looksLikeJson, statedSpecKind } from '../contracts/analysis/kinds.js';
import { documentsInManifest } from '../contracts/graphql/manifests.js';
import type { NamedText } from '../contracts/graphql/parse.js';
import { InputError } from '../contracts/input-error.js';
import { readPlainJson } from '../contracts/read-json.js';
import { filesAt, refuseUnfinished, type FoundFile } from './found-files.js';

/** Each pact in the files and folders, and then all their GraphQL operations as one contract. */
export async function loadContracts(paths: readonly string[]): Promise<Contract[]> {
  const files = refuseUnfinished(filesAt(paths, ['.json'])).map((file) => ({ ...file, documents: documentsIn(file) }));
  const pacts = files.filter(
    ({ documents, isMeant, text }) =>
      !documents && (isMeant || /"(interactions|messages)"\s*:\s*\[|"consumer"\s*:\s*\{/.test(text)),
  );
  const contracts = await Promise.all(pacts.map(({ text, source }) => readContract(text, source, 'pact')));
  const documents = files.flatMap((file) => file.documents ?? []);
  if (documents.length > 0) {
    const { readOperations } = await import('../contracts/graphql/read-operations.js');
    contracts.push({ kind: 'graphql-operations', operations: readOperations(documents) });
  }
  if (contracts.length > 0) return contracts;
  throw new InputError(`There is no pact, GraphQL document or persisted-query manifest in ${paths.join(', ')}.`);
}

/** One document with the operations of all the `.graphql` files and manifests, and the fragments that they need. */
export async function loadOperations(paths: readonly string[]): Promise<string> {
  const documents = refuseUnfinished(filesAt(paths, ['.json'])).flatMap((file) => {
    const found = documentsIn(file);
    if (found || !file.isMeant) return found ?? [];
    throw new InputError(`${file.source} is not a persisted-query manifest. If it is a pact, use "troth publish".`);
  });
  if (documents.length === 0) {
    throw new InputError(`There is no GraphQL document or persisted-query manifest in ${paths.join(', ')}.`);
  }
  const { readOperations } = await import('../contracts/graphql/read-operations.js');
  const { writeOperations } = await import('../contracts/graphql/write-operations.js');
  return writeOperations(readOperations(documents));
}

/** Undefined for JSON that is no manifest. A broken file that shows operations is refused: they must not go unseen. */
function documentsIn({ text, source, isMeant }: FoundFile): NamedText[] | undefined {
  if (isMeant && !/"interactions"\s*:\s*\[/.test(text) && statedSpecKind(text) === 'oas') {
    throw new InputError(`${source} is an OpenAPI document, where a consumer's contract was expected.`);
  }
  if (!looksLikeJson(text) && !/\.json$/i.test(source)) return [{ text, source }];
  const mayBeManifest = /"(\s|\\[nrt])*(query|mutation|subscription|fragment)\b[^"]*\{|persisted-query-manifest/.test(
    text,
  );
  return isMeant || mayBeManifest ? documentsInManifest(readPlainJson(text, source), source) : undefined;
}
