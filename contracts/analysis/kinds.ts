import type { SpecKind } from '../findings.js';
import { looksLikeSdl } from '../graphql/recognise.js';

/** An operation may start with a brace too, but no quote follows it. */
export const looksLikeJson = (text: string): boolean => /^\s*(\[|\{\s*("|\}|$))/.test(text);

/** The content decides. The name only picks which reader explains a text that is neither. */
export function specKindOf(text: string, source: string): SpecKind {
  if (looksLikeJson(text)) {
    if (/"(openapi|swagger)"\s*:\s*"?\d/.test(text)) return 'oas';
    return /"__schema"\s*:|^\s*\{\s*"(errors|data)"/.test(text) ? 'graphql' : 'oas';
  }
  if (/^[ \t]*["']?(openapi|swagger)["']?[ \t]*:[ \t]*["']?\d/m.test(text)) return 'oas';
  return looksLikeSdl(text) || /\.(graphqls?|gql|sdl)$/i.test(source) ? 'graphql' : 'oas';
}
