import { parseMediaType } from '../../pact/media-type.js';
import type { Content, MediaType } from '../model.js';
import type { Pair, Side } from './side.js';

interface MediaPair {
  readonly types: Pair<string>;
  readonly media: Pair<MediaType>;
  readonly isSpecialized: boolean;
}

/** The consumer picks the media type on both sides, so each old one must still be there. */
export function pairMediaTypes(
  { before, after }: Pair<Content>,
  side: Side,
): { pairs: MediaPair[]; removed: string[]; added: string[] } {
  const pairs: MediaPair[] = [];
  const removed: string[] = [];
  const newTypes = [...after.keys()];
  for (const [type, media] of before) {
    const same = after.has(type) ? type : newTypes.find((other) => covers(other, type) && covers(type, other));
    const wider = side === 'request' ? closest(newTypes, type) : undefined;
    // What an old range stood for may now have a schema of its own.
    const narrower = newTypes.filter((other) => other !== same && closest([...before.keys()], other) === type);
    const special = newTypes.filter((other) => !before.has(other) && isSuffixed(other, type));
    const kept = same ?? wider;
    const isSpecialized = side === 'response' && kept === undefined && narrower.length === 0;
    const partners = new Set([kept ?? [], isSpecialized ? special : narrower].flat());
    if (partners.size === 0 || (side === 'request' && kept === undefined)) removed.push(type);
    for (const partner of partners) {
      pairs.push({
        types: { before: type, after: partner },
        media: { before: media, after: after.get(partner) ?? media },
        isSpecialized,
      });
    }
  }
  const paired = new Set(pairs.map(({ types }) => types.after));
  return { pairs, removed, added: newTypes.filter((type) => !paired.has(type)) };
}

/** The most specific of the ranges that cover a media type. */
function closest(ranges: readonly string[], type: string): string | undefined {
  if (ranges.includes(type)) return type;
  const covering = ranges.filter((range) => covers(range, type));
  return covering.find((range) => covering.every((other) => covers(other, range))) ?? covering[0];
}

/** UTF-8 is what everyone assumes, so stating it changes nothing. */
function covers(range: string, type: string): boolean {
  const [wide, narrow] = [parseMediaType(range), parseMediaType(type)];
  return (
    coversEssence(wide.essence, narrow.essence) &&
    [...wide.parameters].every(
      ([name, value]) => value === (narrow.parameters.get(name) ?? (name === 'charset' && 'utf-8')),
    )
  );
}

export function coversEssence(range: string, essence: string): boolean {
  if (range === essence || range === '*/*') return true;
  const [start = '', end] = range.split('*');
  return end !== undefined && essence.startsWith(start) && essence.endsWith(end);
}

/** RFC 6839: `application/problem+json` can be read as `application/json`. */
function isSuffixed(type: string, plain: string): boolean {
  return parseMediaType(type).essence.replace(/\/.*\+/, '/') === parseMediaType(plain).essence && type.includes('+');
}
