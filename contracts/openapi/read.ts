import { InputError } from '../input-error.js';
import { isJsonObject, type Json } from '../json.js';
import type { OpenApiDocument } from './model.js';
import { readOperations } from './read/operations.js';
import { parseDocument } from './read/parse.js';
import { SchemaReader } from './read/schemas.js';
import { Tree } from './read/tree.js';

/** Reads Swagger 2.0, OpenAPI 3.0 or OpenAPI 3.1, as JSON or YAML. `source` names the text in errors and warnings. */
export function readOpenApi(text: string, source: string): OpenApiDocument {
  const { value: root, warnings } = parseDocument(text, source);
  if (!isJsonObject(root) || (root.openapi ?? root.swagger) === undefined) {
    throw new InputError(`${source} is not an OpenAPI document: it has no "openapi" or "swagger" field at the top.`);
  }
  const tree = new Tree(root, source);
  const version = versionOf(root.openapi ?? root.swagger, source);
  if (root.paths === undefined && root.webhooks === undefined && root.components === undefined) {
    throw new InputError(`${source} has no "paths". Check that the file is complete.`);
  }
  const schemas = new SchemaReader(tree, version === '3.1');
  const { operations, webhooks } = readOperations({
    tree,
    schemas,
    isSwagger: version === '2.0',
    parameters: new Map(),
  });
  schemas.finish({ ...tree.object(root, 'definitions'), ...tree.object(tree.object(root, 'components'), 'schemas') });
  return { operations, webhooks, warnings: [...warnings, ...tree.warnings()] };
}

function versionOf(stated: Json | undefined, source: string): string {
  // Unquoted in YAML, `2.0` is the number 2.
  const text = typeof stated === 'number' ? stated.toFixed(1) : stated;
  const version = typeof text === 'string' ? /^(2\.0|3\.0|3\.1)(?!\d)/.exec(text)?.[1] : undefined;
  if (version !== undefined) return version;
  throw new InputError(`${source} states version ${JSON.stringify(stated)}. Convert it to OpenAPI 2.0, 3.0 or 3.1.`);
}
