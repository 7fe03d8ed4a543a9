import { createRequire } from 'node:module';
import type * as Yaml from 'yaml';
import { InputError } from '../../input-error.js';
import { isJsonObject, type Json, type JsonObject } from '../../json.js';
import { MAX_NESTING } from '../../read-json.js';
import { placeIn } from '../../text.js';
import type { Parsed } from './parse.js';

/** How many values aliases may stand for, all together. */
const MAX_ALIASED_VALUES = 2_000_000;
const MAX_WARNINGS = 20;

const load: (name: 'yaml') => typeof Yaml = createRequire(import.meta.url);

/** The library is loaded here, so that reading JSON does not pay for it. */
export function parseYaml(text: string, source: string): Parsed {
  const yaml = load('yaml');
  const composer = new yaml.Composer({ uniqueKeys: false, schema: 'core', resolveKnownTags: false });
  const documents = [...composer.compose(shallowTokens(yaml, text, source), true, text.length)];
  const [error] = documents.flatMap((document) => document.errors);
  if (error) throw new InputError(`${source} is not valid YAML: ${error.message}, at ${placeIn(text, error.pos[0])}.`);
  const [first, second] = documents.filter(({ contents }) => !yaml.isScalar(contents) || contents.value !== null);
  if (second) {
    throw new InputError(`${source} has a second YAML document, at ${placeIn(text, second.range[0])}. Keep only one.`);
  }
  return toJson(yaml, first?.contents, text, source);
}

const tooDeep = (source: string, place: string): InputError =>
  new InputError(`${source} is nested more than ${MAX_NESTING} levels deep, at ${place}.`);

/** Refuses deep nesting while parsing, before the composer recurses into it. */
function* shallowTokens(yaml: typeof Yaml, text: string, source: string): Generator<Yaml.CST.Token> {
  const parser = new yaml.Parser();
  for (const lexeme of new yaml.Lexer().lex(text)) {
    yield* parser.next(lexeme);
    // The stack also holds the document and the current scalar.
    if (parser.stack.length > MAX_NESTING + 2) throw tooDeep(source, placeIn(text, parser.offset));
  }
  yield* parser.end();
}

/** The library's own conversion takes quadratic time in aliases, and its limit refuses honest documents with many. */
function toJson(yaml: typeof Yaml, contents: unknown, text: string, source: string): Parsed {
  const anchors = new Map<string, { value: Json; size: number; height: number }>();
  const warnings: string[] = [];
  const placeOf = (node: unknown): string => placeIn(text, (yaml.isNode(node) ? node.range?.[0] : 0) ?? 0);
  let [size, aliased, deepest] = [0, 0, 0];

  function convert(node: unknown, depth: number): Json {
    if (yaml.isAlias(node)) return follow(node, depth);
    const [sizeBefore, deepestBefore] = [size++, deepest];
    deepest = depth;
    const value = build(node, depth);
    if (yaml.isNode(node) && node.anchor) {
      anchors.set(node.anchor, { value, size: size - sizeBefore, height: deepest - depth });
    }
    deepest = Math.max(deepest, deepestBefore);
    return value;
  }

  function follow(alias: Yaml.Alias, depth: number): Json {
    const anchor = anchors.get(alias.source);
    if (!anchor) {
      throw new InputError(
        `${source} has an alias *${alias.source} with no finished anchor before it, at ${placeOf(alias)}.`,
      );
    }
    size += anchor.size;
    aliased += anchor.size;
    deepest = Math.max(deepest, depth + anchor.height);
    if (deepest > MAX_NESTING) throw tooDeep(source, placeOf(alias));
    if (aliased > MAX_ALIASED_VALUES) {
      throw new InputError(
        `${source} has aliases that stand for more than ${MAX_ALIASED_VALUES} values, at ${placeOf(alias)}. Use $ref to share parts.`,
      );
    }
    return anchor.value;
  }

  function build(node: unknown, depth: number): Json {
    if (yaml.isSeq(node)) return node.items.map((item) => convert(item, depth + 1));
    if (yaml.isMap(node)) return buildObject(node, depth);
    const value = yaml.isScalar(node) ? node.value : null;
    return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' ? value : null;
  }

  function buildObject(map: Yaml.YAMLMap, depth: number): JsonObject {
    const members = new Map<string, Json | undefined>();
    const merged: JsonObject[] = [];
    for (const pair of map.items) {
      const key = convert(pair.key, depth + 1);
      const name = yaml.isScalar(pair.key)
        ? (pair.key.source ?? '')
        : typeof key === 'string'
          ? key
          : JSON.stringify(key);
      const value = convert(pair.value, depth + 1);
      if (members.has(name) && warnings.length < MAX_WARNINGS) {
        warnings.push(
          `${source}: key ${JSON.stringify(name)} is repeated and the last one counts, at ${placeOf(pair.key)}.`,
        );
      }
      if (name === '<<') merged.push(...[value].flat().filter(isJsonObject));
      else members.set(name, value);
    }
    for (const [name, value] of merged.flatMap((object) => Object.entries(object))) {
      if (!members.has(name)) members.set(name, value);
    }
    return Object.fromEntries(members);
  }

  return { value: convert(contents, 0), warnings };
}
