import type { JsonObject } from '../../json.js';
import type { Reading } from './operations.js';
import { textOf, textsOf, type Tree } from './tree.js';

const MAX_URLS = 64;
const known = new WeakMap<JsonObject, readonly string[]>();

/** `scopes` go from the operation outwards, and the first with servers counts. Hosts differ by environment, so only paths are kept. */
export function readBasePaths(scopes: readonly JsonObject[], { tree, isSwagger }: Reading): readonly string[] {
  if (isSwagger) return [tidy(textOf(tree.root.basePath) ?? '')];
  const scope = scopes.find((node) => tree.list(node, 'servers').length > 0);
  if (!scope) return [''];
  const paths = known.get(scope) ?? pathsOf(scope, tree);
  known.set(scope, paths);
  return paths;
}

function pathsOf(scope: JsonObject, tree: Tree): string[] {
  const urls = tree
    .list(scope, 'servers')
    .flatMap((server) => (typeof server === 'string' ? server : urlsOf(tree.follow(server, scope, 'a server'), tree)));
  return [...new Set(urls.map(pathOf))];
}

function urlsOf(server: JsonObject, tree: Tree): string[] {
  const variables = tree.object(server, 'variables');
  let urls = [textOf(server.url) ?? ''];
  for (const name of Object.keys(variables)) {
    const variable = tree.object(variables, name);
    const values = [...new Set(textsOf([variable.default ?? null, ...tree.list(variable, 'enum')]))];
    if (values.length === 0) continue;
    urls = [...new Set(urls.flatMap((url) => values.map((value) => url.split(`{${name}}`).join(value))))].slice(
      0,
      MAX_URLS,
    );
  }
  return urls;
}

/** The origin may also be written without its scheme, or as a variable that has no value. */
const pathOf = (url: string): string =>
  tidy(url.replace(/^(([^/]*:)?\/\/[^/]*|[^/.:{]*[.:{][^/]*)/, '').replace(/[?#].*/s, ''));

const tidy = (path: string): string =>
  path
    .split('/')
    .map((segment) => segment && `/${segment}`)
    .join('');
