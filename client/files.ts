import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { extname, join } from 'node:path';
import { codeOf, InputError, messageOf } from '../contracts/input-error.js';
import { decodeText } from '../contracts/text.js';

const MAX_FILE_MEGABYTES = 100;

/** Reads a text file in whichever way it was saved. */
export function readTextFile(path: string): string {
  return explained(path, () => {
    if (statSync(path).size > MAX_FILE_MEGABYTES * 2 ** 20) {
      throw new InputError(`${path} is larger than the limit of ${MAX_FILE_MEGABYTES} MB.`);
    }
    return decodeText(readFileSync(path), path);
  });
}

/**
 * The named files, and the files under the named folders that have one of the extensions (such as `.json`) in any
 * letter case. Links are followed. Hidden files and `node_modules` are passed over, and so is a folder within a folder
 * for which `enters` says no.
 */
export function findFiles(
  paths: readonly string[],
  extensions: readonly string[],
  enters: (folder: string) => boolean = () => true,
): string[] {
  const isFolder = (path: string): boolean => explained(path, () => statSync(path).isDirectory());
  const visited = new Set<string>();
  const filesUnder = (folder: string): string[] => {
    const real = explained(folder, () => realpathSync.native(folder));
    if (visited.has(real)) return [];
    visited.add(real);
    return explained(folder, () => readdirSync(folder, { withFileTypes: true }))
      .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .flatMap((entry) => {
        const path = join(folder, entry.name);
        if (entry.isDirectory() || (entry.isSymbolicLink() && existsSync(path) && isFolder(path))) {
          return enters(path) ? filesUnder(path) : [];
        }
        return extensions.includes(extname(entry.name).toLowerCase()) ? [path] : [];
      });
  };
  return [...new Set(paths.flatMap((path) => (isFolder(path) ? filesUnder(path) : [path])))];
}

const causes: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder, where a file was expected',
};

function explained<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`Cannot read ${path}: ${causes[codeOf(error) ?? ''] ?? messageOf(error)}.`);
  }
}
