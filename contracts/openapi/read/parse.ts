import { InputError } from '../../input-error.js';
import type { Json } from '../../json.js';
import { readPlainJson } from '../../read-json.js';
import { parseYaml } from './yaml.js';

export interface Parsed {
  readonly value: Json;
  readonly warnings: readonly string[];
}

/** The content tells JSON from YAML, since a published document has no file name. */
export function parseDocument(text: string, source: string): Parsed {
  const content = text.startsWith('\uFEFF') ? text.slice(1) : text;
  if (!/\S/.test(content)) throw new InputError(`${source} is empty, where an OpenAPI document was expected.`);
  const isJson = /^\s*(\[|\{\s*["}])/.test(content);
  return isJson ? { value: readPlainJson(content, source), warnings: [] } : parseYaml(content, source);
}
