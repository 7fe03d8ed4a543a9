import { InputError } from '../input-error.js';
import { isRecord } from '../json.js';
import type { NamedText } from './parse.js';
import { looksLikeOperation } from './recognise.js';

/**
 * The documents in a persisted-query manifest, or undefined for other JSON. Apollo lists `operations`, Relay and
 * GraphQL Code Generator map ids to documents, and persistgraphql maps documents to ids.
 */
export function documentsInManifest(json: unknown, source: string): NamedText[] | undefined {
  if (!isRecord(json)) return undefined;
  const entries: [string, unknown][] = Array.isArray(json.operations)
    ? json.operations.map((entry, index) => [String(index + 1), entry])
    : Object.entries(json);
  const found = entries.map(([key, entry]) => {
    const candidates = isRecord(entry) ? [entry.body, entry.document, entry.source] : [entry, key];
    const text = candidates.filter((each) => typeof each === 'string').find(looksLikeOperation);
    return { text, id: text === key ? String(entry) : key };
  });
  if (json.format !== 'apollo-persisted-query-manifest' && found.every(({ text }) => text === undefined)) {
    return undefined;
  }
  return found.map(({ text, id }) => {
    if (text === undefined) throw new InputError(`${source}: entry ${id} of the manifest holds no GraphQL operation.`);
    return { text, source: `${source} (entry ${id})` };
  });
}
