import { readTextFile } from '../../client/files.js';
import { InputError } from '../../contracts/input-error.js';
import type { Json } from '../../contracts/json.js';
import { parseDocument } from '../../contracts/openapi/read/parse.js';
import { readPlainJson } from '../../contracts/read-json.js';

/** A config that is not checked yet, and the name that errors give it. */
export interface Settings {
  readonly value: Json | undefined;
  readonly source: string;
}

/** A string is the path of a JSON or YAML file. `name` is for a config that was given as a value. */
export function loadSettings(given: string | object, name: string): Settings {
  if (typeof given !== 'string') return { value: readPlainJson(JSON.stringify(given), name), source: name };
  const text = readTextFile(given);
  if (text.trim() === '') throw new InputError(`${given} is empty. Fill it in, or leave it out.`);
  return { value: parseDocument(text, given).value, source: given };
}
