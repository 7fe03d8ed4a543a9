import { parseMediaType, splitOutsideQuotes } from '../../pact/media-type.js';

/** The declared media type or range that a content type falls under, the most specific first. */
export function declaredTypeFor(contentType: string, declared: Iterable<string>): string | undefined {
  const { essence, parameters } = parseMediaType(contentType);
  const closeness = (type: string): number => {
    const own = parseMediaType(type);
    const shared = [...own.parameters.keys()].filter((name) => parameters.has(name)).length;
    return (own.essence === essence ? 100 : own.essence.replace(/\*/g, '').length) + shared - own.parameters.size / 10;
  };
  return [...declared].filter((type) => covers(type, contentType)).sort((a, b) => closeness(b) - closeness(a))[0];
}

/** The offered media types that an Accept header takes, the most wanted first (RFC 9110, section 12.5.1). */
export function acceptedTypes(accept: string, offered: Iterable<string>): string[] {
  const weightOf = (range: string): number => Number(parseMediaType(range).parameters.get('q') ?? 1);
  const ranges = splitOutsideQuotes(accept, ',').sort((a, b) => weightOf(b) - weightOf(a));
  const refused = ranges.filter((range) => weightOf(range) === 0).map((range) => parseMediaType(range).essence);
  const types = [...offered].filter((type) => !refused.includes(parseMediaType(type).essence));
  // Servers answer a request for JSON with `application/problem+json` and its like.
  const takes = (range: string, type: string): boolean =>
    covers(range, type) || covers(type, range) || covers(range, type.replace(/\/[^;]*\+/, '/'));
  return [
    ...new Set(ranges.flatMap((range) => (weightOf(range) === 0 ? [] : types.filter((type) => takes(range, type))))),
  ];
}

/** A parameter that only one of the two has does not set them apart, and neither does the charset. */
function covers(range: string, type: string): boolean {
  const [outer, inner] = [parseMediaType(range), parseMediaType(type)];
  const pieces = outer.essence.split('*');
  const isWithin =
    pieces.length === 1
      ? outer.essence === inner.essence
      : inner.essence.startsWith(pieces[0] ?? '') && inner.essence.endsWith(pieces.at(-1) ?? '');
  const agrees = ([name, value]: [string, string]): boolean =>
    /^(charset|boundary|q)$/.test(name) || (inner.parameters.get(name) ?? value).toLowerCase() === value.toLowerCase();
  return isWithin && [...outer.parameters].every(agrees);
}
