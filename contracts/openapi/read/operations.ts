import { isJsonObject, type Json, type JsonObject } from '../../json.js';
import type { Operation, Parameter } from '../model.js';
import { readRequestBody, readResponses, statedMediaTypes } from './bodies.js';
import { parameterNodes, readParameters } from './parameters.js';
import type { SchemaReader } from './schemas.js';
import { readSecurity } from './security.js';
import { readBasePaths } from './servers.js';
import { textOf, withoutExtensions, type Tree } from './tree.js';

export interface Reading {
  readonly tree: Tree;
  readonly schemas: SchemaReader;
  readonly isSwagger: boolean;
  /** Many operations share one parameter, which is read once. */
  readonly parameters: Map<JsonObject, Parameter>;
}

type Role = 'endpoint' | 'webhook' | 'callback';

const METHODS = new Set(['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'connect', 'query']);

export function readOperations(reading: Reading): { operations: Operation[]; webhooks: Operation[] } {
  const { tree } = reading;
  const paths = tree.object(tree.root, 'paths');
  const webhooks = tree.object(tree.root, tree.root.webhooks === undefined ? 'x-webhooks' : 'webhooks');
  if (typeof paths.$ref === 'string') tree.target(paths, paths.$ref);
  return {
    operations: withoutExtensions(paths).flatMap(([path, item]) => {
      if (!path.startsWith('/')) tree.warn(paths, `path ${JSON.stringify(path)} should start with a slash`);
      return readPathItem(path.replace(/^\/?/, '/'), pathItem(item, paths, tree), 'endpoint', reading);
    }),
    webhooks: Object.entries(webhooks).flatMap(([name, item]) =>
      readPathItem(name, pathItem(item, webhooks, tree), 'webhook', reading),
    ),
  };
}

/** A path item may have operations of its own beside its `$ref`. */
function pathItem(value: Json | undefined, parent: JsonObject, tree: Tree): JsonObject {
  const target = tree.follow(value, parent, 'a path item');
  return isJsonObject(value) && value !== target ? { ...target, ...value } : target;
}

function readPathItem(path: string, item: JsonObject, role: Role, reading: Reading): Operation[] {
  const { tree } = reading;
  return Object.keys(item)
    .filter((method) => METHODS.has(method.toLowerCase()))
    .map((method) => {
      const node = tree.follow(item[method], item, `"${method}"`);
      const parameters = parameterNodes([item, node], tree);
      return {
        method: method.toUpperCase(),
        path,
        basePaths: role === 'endpoint' ? readBasePaths([node, item, tree.root], reading) : [''],
        operationId: textOf(node.operationId),
        parameters: readParameters(parameters, reading),
        requestBody: readRequestBody(node, parameters, reading),
        consumes: statedMediaTypes(node, 'consumes', tree),
        produces: statedMediaTypes(node, 'produces', tree),
        responses: readResponses(node, reading),
        security: readSecurity(node.security == null && role === 'endpoint' ? tree.root : node, tree),
        callbacks: role === 'endpoint' ? readCallbacks(tree.object(node, 'callbacks'), reading) : [],
        deprecated: tree.flag(node, 'deprecated') ?? false,
        sunset: textOf(node['x-sunset']),
        stability: textOf(node['x-stability-level'] ?? item['x-stability-level']),
      };
    });
}

function readCallbacks(callbacks: JsonObject, reading: Reading): Operation[] {
  const { tree } = reading;
  return Object.values(callbacks).flatMap((value) => {
    const callback = tree.follow(value, callbacks, 'a callback');
    return withoutExtensions(callback).flatMap(([url, item]) =>
      readPathItem(url, pathItem(item, callback, tree), 'callback', reading),
    );
  });
}
