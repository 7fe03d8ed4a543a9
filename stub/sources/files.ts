import { filesAt, refuseUnfinished, type FoundFile } from '../../client/found-files.js';
import { loadSpecs } from '../../client/spec-files.js';
import { looksLikeJson, specKindOf, statedSpecKind } from '../../contracts/analysis/kinds.js';
import { InputError } from '../../contracts/input-error.js';
import { readPact } from '../../contracts/pact/read.js';
import type { Contracts } from './sources.js';

export async function contractsInFiles(paths: readonly string[]): Promise<Contracts> {
  const files = refuseUnfinished(filesAt(paths, ['.json', '.yaml', '.yml']));
  const pacts = files.filter(isPact);
  const others = files.filter((file) => !pacts.includes(file));
  const meantKinds = others.filter(({ isMeant }) => isMeant).map(({ text, source }) => specKindOf(text, source));
  const isSpec = ({ text, isMeant }: FoundFile): boolean => {
    const kind = statedSpecKind(text);
    return isMeant || (kind !== undefined && !meantKinds.includes(kind));
  };
  const specPaths = others.filter(isSpec).map(({ source }) => source);
  const specs = specPaths.length > 0 ? await loadSpecs(specPaths) : [];
  if (pacts.length + specs.length === 0) {
    throw new InputError(`There is no pact, OpenAPI document or GraphQL schema in ${paths.join(', ')}.`);
  }
  return { pacts: pacts.map(({ text, source }) => readPact(text, source)), specs: specs.map(({ spec }) => spec) };
}

/** A pact may hold a spec in a body, and a spec may have an example with "messages". Only a pact names both parties. */
function isPact({ text, source, isMeant }: FoundFile): boolean {
  if (!looksLikeJson(text) && !/\.json$/i.test(source)) return false;
  const hasList = /"(interactions|messages)"\s*:\s*\[/.test(text);
  const hasParty = /"consumer"\s*:\s*\{\s*"name"\s*:\s*"/.test(text);
  if (statedSpecKind(text)) return hasList && hasParty && !/^\s*\{\s*"(openapi|swagger)"/.test(text);
  return hasParty || /"interactions"\s*:\s*\[/.test(text) || (isMeant && hasList);
}
