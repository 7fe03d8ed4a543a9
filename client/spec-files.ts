import { normalize } from 'node:path';
import { looksLikeJson, specKindOf, statedSpecKind } from '../contracts/analysis/kinds.js';
import { readSpec, type Spec } from '../contracts/analysis/specs.js';
import { InputError } from '../contracts/input-error.js';
import { bundleOpenApi } from '../contracts/openapi/bundle.js';
import { readTextFile } from './files.js';
import { filesAt, type FoundFile } from './found-files.js';

/** A spec, and the one text that stands for all its files. */
export interface LoadedSpec {
  readonly spec: Spec;
  readonly text: string;
  readonly contentType: string;
}

/**
 * Reads what files, folders and GraphQL endpoints hold: an OpenAPI document with the files that it refers to, a GraphQL
 * schema, or one of each. `headers` go to the endpoints.
 */
export async function loadSpecs(
  places: readonly string[],
  headers: Record<string, string> = {},
): Promise<LoadedSpec[]> {
  const isUrl = (place: string): boolean => /^https?:\/\//i.test(place);
  const files = filesAt(
    places.filter((place) => !isUrl(place)),
    ['.json', '.yaml', '.yml'],
  );
  for (const url of places.filter(isUrl)) {
    files.push({ ...(await (await import('./introspect.js')).introspect(url, headers)), isMeant: true });
  }
  const ofKind = (kind: Spec['kind']): FoundFile[] =>
    files.filter(({ text, source, isMeant }) => (isMeant ? specKindOf(text, source) : statedSpecKind(text)) === kind);
  const loaded = [await loadOpenApi(ofKind('oas')), await loadGraphQl(ofKind('graphql'))].filter((each) => !!each);
  if (loaded.length > 0) return loaded;
  throw new InputError(`There is no OpenAPI document or GraphQL schema in ${places.join(', ')}.`);
}

export async function loadSpec(place: string, headers?: Record<string, string>): Promise<Spec> {
  const [only, another] = await loadSpecs([place], headers);
  if (only && !another) return only.spec;
  throw new InputError(`${place} holds both an OpenAPI document and a GraphQL schema. Name one of them.`);
}

async function loadOpenApi(files: readonly FoundFile[]): Promise<LoadedSpec | undefined> {
  const file = soleOf(files, 'OpenAPI document');
  if (!file) return undefined;
  // The first file may be a pipe, which can be read only once.
  const read = (path: string): string => (normalize(path) === normalize(file.source) ? file.text : readTextFile(path));
  const text = bundleOpenApi(file.source, read);
  const contentType = looksLikeJson(text) ? 'application/json' : 'application/yaml';
  return { spec: await readSpec(text, file.source, 'oas'), text, contentType };
}

async function loadGraphQl(files: readonly FoundFile[]): Promise<LoadedSpec | undefined> {
  // Introspection JSON that lies in a folder of SDL was made from it.
  const meant = files.filter(({ isMeant }) => isMeant);
  const chosen = meant.length > 0 ? meant : files;
  if (chosen.length > 0 && !chosen.some(({ text }) => looksLikeJson(text))) {
    const { readSdl } = await import('../contracts/graphql/read-schema.js');
    return {
      spec: readSdl(chosen),
      text: chosen.map(({ text }) => text).join('\n'),
      contentType: 'application/graphql',
    };
  }
  const file = soleOf(chosen, 'GraphQL schema');
  return (
    file && {
      spec: await readSpec(file.text, file.source, 'graphql'),
      text: file.text,
      contentType: 'application/json',
    }
  );
}

function soleOf([first, second]: readonly FoundFile[], what: string): FoundFile | undefined {
  if (first && second)
    throw new InputError(`${first.source} and ${second.source} cannot be one ${what}. Name one of them.`);
  return first;
}
