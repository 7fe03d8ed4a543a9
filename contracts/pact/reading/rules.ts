import { isJsonObject, SpelledNumber, writeJson, type Json, type JsonObject } from '../../json.js';
import { readPlainJson } from '../../read-json.js';
import { memoize } from '../memoize.js';
import type { ByPlace, Generator, Matcher, MatchingRule, Place, Step, Variant } from '../model.js';
import { parseSelector } from '../selector.js';

const PLACES = new Map<string, Place>([
  ['body', 'body'],
  ['content', 'body'],
  ['contents', 'body'],
  ['header', 'headers'],
  ['headers', 'headers'],
  ['query', 'query'],
  ['path', 'path'],
  ['status', 'status'],
  ['metadata', 'metadata'],
  ['metaData', 'metadata'],
]);

type Selector = readonly Step[] | 'unreadable';
type ReadEntry<T> = (selector: Selector, definition: Json, key: string) => T | undefined;

export const NOTHING: ByPlace<never> = { body: [], headers: [], query: [], path: [], status: [], metadata: [] };

/** Interactions often repeat their rules. Those that do share one object, and so whatever is compiled from it. */
export function readRules(written: JsonObject | undefined): ByPlace<MatchingRule> {
  return written ? readRulesText(JSON.stringify(written)) : NOTHING;
}

const readRulesText = memoize((text) => {
  const written = readPlainJson(text, 'The matching rules');
  return readByPlace(isJsonObject(written) ? written : undefined, readRule);
});

export function readGenerators(written: JsonObject | undefined): ByPlace<Generator> {
  return readByPlace(written, readGenerator);
}

/** V2 has one map with keys such as `$.body.id`. Later versions have a map for each place. */
function readByPlace<T>(written: JsonObject | undefined, readEntry: ReadEntry<T>): ByPlace<T> {
  if (!written) return NOTHING;
  const found: Record<Place, T[]> = { body: [], headers: [], query: [], path: [], status: [], metadata: [] };
  const add = (place: Place, selector: Selector, definition: Json | undefined, key: string): void => {
    const entry = readEntry(selector, definition ?? null, key);
    if (entry) found[place].push(entry);
  };
  for (const key of Object.keys(written)) {
    const value = written[key];
    const place = PLACES.get(key);
    if (!place) {
      const selector = parseSelector(key);
      const [first, ...steps] = selector === 'unreadable' ? [] : selector;
      const named = PLACES.get(String(first));
      add(named ?? 'body', named ? steps : 'unreadable', value, key);
    } else if (!isJsonObject(value) || isDefinition(value, place)) add(place, [], value, key);
    else for (const name of Object.keys(value)) add(place, selectorIn(place, name), value[name], name);
  }
  return found;
}

function isDefinition(value: JsonObject, place: Place): boolean {
  if (Array.isArray(value.matchers)) return true;
  return (place === 'path' || place === 'status') && !Object.values(value).some(isJsonObject);
}

/** A header, parameter or metadata key is written plain, as a selector, or with the index of one of its values. */
function selectorIn(place: Place, key: string): Selector {
  if (place === 'path' || place === 'status') return [];
  if (place === 'body' || /^\$([.[]|$)/.test(key)) return parseSelector(key);
  const [, name, index] = /^(.+)\[(\d+|\*)\]$/s.exec(key) ?? [];
  return name === undefined ? [key] : [name, index === '*' ? null : Number(index)];
}

function readRule(selector: Selector, definition: Json, key: string): MatchingRule | undefined {
  if (selector === 'unreadable') {
    const problem = `The matching rule at ${JSON.stringify(key)} has a path that cannot be read.`;
    return { selector: [], combine: 'AND', matchers: [{ kind: 'unknown', problem }] };
  }
  if (definition === null) return undefined;
  const { matchers = definition, combine } = isJsonObject(definition) ? definition : {};
  const list = Array.isArray(matchers) ? matchers : [matchers];
  if (list.length === 0 || (isJsonObject(matchers) && Object.keys(matchers).length === 0)) return undefined;
  const isOr = typeof combine === 'string' && combine.toUpperCase() === 'OR';
  return { selector, combine: isOr ? 'OR' : 'AND', matchers: list.map(readMatcher) };
}

function readGenerator(selector: Selector, definition: Json): Generator | undefined {
  return selector !== 'unreadable' && isJsonObject(definition) && 'type' in definition
    ? { selector, definition }
    : undefined;
}

function readMatcher(definition: Json): Matcher {
  return (
    (isJsonObject(definition) ? readKnownMatcher(definition) : undefined) ?? {
      kind: 'unknown',
      problem: `The matching rule ${writeJson(definition)} is unknown or incomplete.`,
    }
  );
}

/** Older pacts leave `match` out and name the rule by its option. */
const IMPLYING_OPTIONS = ['regex', 'min', 'max', 'timestamp', 'time', 'date'];

function readKnownMatcher(definition: JsonObject): Matcher | undefined {
  const written = definition.match ?? IMPLYING_OPTIONS.find((option) => option in definition);
  if (typeof written !== 'string') return undefined;
  const name = written.includes('-') ? written.replace(/-(.)/g, (_, first: string) => first.toUpperCase()) : written;
  const { value, regex, status, rules, variants } = definition;
  switch (name) {
    case 'equality':
    case 'integer':
    case 'decimal':
    case 'number':
    case 'boolean':
    case 'null':
    case 'values':
    case 'notEmpty':
    case 'semver':
      return { kind: name };
    case 'real':
      return { kind: 'decimal' };
    case 'type':
    case 'min':
    case 'max':
    case 'minmax':
    case 'minType':
    case 'maxType':
    case 'minMaxType': {
      const [min, max] = [readCount(definition.min), readCount(definition.max)];
      return Number.isNaN(min) || Number.isNaN(max) ? undefined : { kind: 'type', min, max };
    }
    case 'regex':
      return typeof regex === 'string' ? { kind: name, regex } : undefined;
    case 'include':
    case 'contentType':
      return value == null ? undefined : { kind: name, value: typeof value === 'string' ? value : writeJson(value) };
    case 'date':
    case 'time':
    case 'timestamp':
    case 'datetime': {
      const format = definition.format ?? definition[name] ?? definition.timestamp ?? '';
      if (typeof format !== 'string') return undefined;
      return { kind: name === 'datetime' ? 'timestamp' : name, format: format || undefined };
    }
    case 'statusCode':
      if (Array.isArray(status)) return { kind: name, status: status.map(Number) };
      return typeof status === 'string' ? { kind: name, status } : undefined;
    case 'eachKey':
    case 'eachValue':
      return Array.isArray(rules) ? { kind: name, matchers: rules.map(readMatcher) } : undefined;
    case 'arrayContains':
      if (variants === undefined) return { kind: name, variants: [] };
      return Array.isArray(variants) && variants.every(isJsonObject)
        ? { kind: name, variants: variants.map(readVariant) }
        : undefined;
    default:
      return undefined;
  }
}

/** NaN for what is not a count. */
function readCount(written: Json | undefined): number | undefined {
  if (written == null) return undefined;
  const count = written instanceof SpelledNumber ? written.toJSON() : written;
  return typeof count === 'number' || typeof count === 'string' ? Number(count) : NaN;
}

function readVariant({ index, rules, generators }: JsonObject, position: number): Variant {
  const inBody = (written: Json | undefined): JsonObject => ({
    body: isJsonObject(written) && isJsonObject(written.body) ? written.body : written,
  });
  return {
    index: readCount(index) ?? position,
    rules: readRules(inBody(rules)).body,
    generators: readGenerators(inBody(generators)).body,
  };
}
