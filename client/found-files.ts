import type { NamedText } from '../contracts/graphql/parse.js';
import { InputError } from '../contracts/input-error.js';
import { findFiles, readTextFile } from './files.js';

const GRAPHQL_EXTENSIONS = ['.graphql', '.graphqls', '.gql', '.sdl'];

export interface FoundFile extends NamedText {
  /** Named by the user, or marked as GraphQL by its extension. Any other counts only if its content says so. */
  readonly isMeant: boolean;
}

/** The named files, and those under the named folders that are GraphQL or have one of the `otherExtensions`. */
export function filesAt(paths: readonly string[], otherExtensions: readonly string[]): FoundFile[] {
  const meant = new Set(findFiles(paths, GRAPHQL_EXTENSIONS));
  return findFiles(paths, [...GRAPHQL_EXTENSIONS, ...otherExtensions]).flatMap((source) => {
    try {
      return { source, text: readTextFile(source), isMeant: meant.has(source) };
    } catch (error) {
      if (meant.has(source) || !(error instanceof InputError)) throw error;
      return [];
    }
  });
}
