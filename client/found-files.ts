import { statSync } from 'node:fs';
import type { NamedText } from '../contracts/graphql/parse.js';
import { readPlainJson } from '../contracts/read-json.js';
import { findFiles, readTextFile } from './files.js';

const GRAPHQL_EXTENSIONS = ['.graphql', '.graphqls', '.gql', '.sdl'];

export interface FoundFile extends NamedText {
  /** Named by the user, or marked as GraphQL by its extension. Any other counts only if its content says so. */
  readonly isMeant: boolean;
}

/** The named files, and those under the named folders that are GraphQL or have one of the `otherExtensions`. */
export function filesAt(paths: readonly string[], otherExtensions: readonly string[]): FoundFile[] {
  const meant = new Set(findFiles(paths, GRAPHQL_EXTENSIONS));
  const sources = findFiles(paths, [...GRAPHQL_EXTENSIONS, ...otherExtensions]);
  const files = sources.map((source) => ({ source, text: readTextFile(source), isMeant: meant.has(source) }));
  // While the last thing that Node has looked at is a pipe, its `realpathSync` stops following links. Under a linked
  // node_modules, as pnpm makes, the next import would then load a second copy of graphql-js.
  statSync(process.execPath);
  return files;
}

/** A JSON file that is empty or cut short may have been a contract, so it is never passed over as a stray file. */
export function refuseUnfinished(files: readonly FoundFile[]): readonly FoundFile[] {
  for (const { text, source } of files) {
    const isUnfinished = /^\s*([[{]|$)/.test(text) && !/[\]}]$/.test(text.trimEnd());
    if (isUnfinished && /\.json$/i.test(source)) readPlainJson(text, source);
  }
  return files;
}
