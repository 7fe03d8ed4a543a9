import { isJsonObject, type Json, type JsonObject } from '../../json.js';
import type { ByPlace, Matcher, MatchingRule, Place, Step } from '../model.js';

const MAX_REPEATS = 100;

/**
 * Before V2, Ruby wrote its matchers in place of their values, tagged with `json_class`.
 * Gives the part with plain examples, and adds the rules that the matchers stood for.
 */
export function liftRubyMatchers(part: JsonObject, rules: ByPlace<MatchingRule>): [JsonObject, ByPlace<MatchingRule>] {
  if (!hasRubyMatcher(part)) return [part, rules];
  const plain = { ...part };
  const all: Record<Place, readonly MatchingRule[]> = { ...rules };
  for (const place of ['body', 'headers', 'query', 'path', 'status'] as const) {
    const written = part[place];
    if (written === undefined) continue;
    const found = [...rules[place]];
    plain[place] = exampleOf(written, [], found, MAX_REPEATS);
    all[place] = found;
  }
  return [plain, all];
}

function hasRubyMatcher(value: Json | undefined): boolean {
  if (Array.isArray(value)) return value.some(hasRubyMatcher);
  return isJsonObject(value) && ('json_class' in value || Object.values(value).some(hasRubyMatcher));
}

/** Nested minimums multiply, so they share one allowance of `repeats`. */
function exampleOf(value: Json, selector: Step[], found: MatchingRule[], repeats: number): Json {
  if (Array.isArray(value)) return value.map((item, index) => exampleOf(item, [...selector, index], found, repeats));
  if (!isJsonObject(value)) return value;
  const add = (matcher: Matcher): number => found.push({ selector, combine: 'AND', matchers: [matcher] });
  const { json_class: tag, contents = null, min, data } = value;
  if (tag === 'Pact::SomethingLike') {
    const example = exampleOf(contents, selector, found, repeats);
    if (found.at(-1)?.selector !== selector) add({ kind: 'type' });
    return example;
  }
  if (tag === 'Pact::ArrayLike') {
    const least = typeof min === 'number' ? min : 1;
    const length = Math.max(1, Math.min(least, repeats));
    const item = exampleOf(contents, [...selector, null], found, repeats / length);
    add({ kind: 'type', min: least });
    return Array.from({ length }, () => item);
  }
  if (tag === 'Pact::Term' && isJsonObject(data) && isJsonObject(data.matcher)) {
    add(regexOf(data.matcher));
    return data.generate ?? null;
  }
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [key, exampleOf(member ?? null, [...selector, key], found, repeats)]),
  );
}

/** `o` holds Ruby's option bits: ignore case, extended, and a dot that matches a line end. */
function regexOf({ s: source, o: options }: JsonObject): Matcher {
  if (typeof source !== 'string') return { kind: 'unknown', problem: 'A Pact::Term has no regular expression.' };
  const flags = ['i', 'x', 's'].filter((_, bit) => Number(options) & (1 << bit)).join('');
  return { kind: 'regex', regex: flags ? `(?${flags})${source}` : source };
}
