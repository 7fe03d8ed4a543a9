import { existsSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { InputError } from '../contracts/input-error.js';
import { isJsonObject, type Json, type JsonObject } from '../contracts/json.js';
import { pactFrom } from '../contracts/pact/read.js';
import { readJson } from '../contracts/read-json.js';
import { findFiles, readTextFile } from './files.js';

export interface PactToPublish {
  readonly path: string;
  readonly consumer: string;
  readonly provider: string;
  readonly document: JsonObject;
}

/** Reads files, folders and glob patterns. As with `pact-broker`, the folders inside a folder are not searched. */
export async function readPactsToPublish(
  paths: readonly string[],
  warn?: (line: string) => void,
): Promise<PactToPublish[]> {
  const expanded = (await Promise.all(paths.map(expand))).flat();
  const leaveOut = (folder: string): boolean => {
    const isNamed = expanded.some((path) => `${resolve(path)}${sep}`.startsWith(`${resolve(folder)}${sep}`));
    if (!isNamed) warn?.(`Left out ${folder}: a folder within a folder is searched only if it is named too.`);
    return false;
  };
  const pacts = findFiles(expanded, ['.json'], leaveOut).flatMap((path) => {
    const document = readJson(readTextFile(path), path);
    if (paths.includes(path) || resemblesPact(document)) return checked(path, document);
    warn?.(`Left out ${path}: it is not a pact.`);
    return [];
  });
  if (pacts.length > 0) return pacts;
  throw new InputError(`There are no pacts in ${paths.join(', ')}. Run the consumer's tests first, or check the path.`);
}

async function expand(path: string): Promise<string[]> {
  if (existsSync(path)) return [path];
  const pattern = path.replace(/\\+/g, '/');
  const { glob, isDynamicPattern } = await import('tinyglobby');
  if (!isDynamicPattern(pattern)) return [pattern];
  const found = await glob(pattern, { onlyFiles: false, expandDirectories: false, ignore: ['**/node_modules/**'] });
  if (found.length > 0) return found.sort();
  throw new InputError(`No file matches ${path}. Run the consumer's tests first, or check the pattern.`);
}

/** A damaged pact must stop the publish, so one of a pact's own keys is enough. */
function resemblesPact(document: Json): boolean {
  return isJsonObject(document) && ['consumer', 'provider', 'interactions', 'messages'].some((key) => key in document);
}

function checked(path: string, document: Json): PactToPublish {
  if (!isJsonObject(document) || !resemblesPact(document)) {
    throw new InputError(`${path} is not a pact: it has no consumer, provider or interactions. Check the path.`);
  }
  const pact = pactFrom(document, path);
  for (const role of ['consumer', 'provider'] as const) {
    if (pact[role].trim() === '')
      throw new InputError(`${path} does not name its ${role}. Add "${role}": {"name": "…"}.`);
  }
  return { path, consumer: pact.consumer, provider: pact.provider, document };
}
