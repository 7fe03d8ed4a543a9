import type { SpecKind } from '../findings.js';
import { looksLikeSdl } from '../graphql/recognise.js';

/** An operation may start with a brace too, but no quote follows it. */
export const looksLikeJson = (text: string): boolean => /^\s*(\[|\{\s*("|\}|$))/.test(text);

/** The kind that JSON or YAML shows beyond doubt, which tells a spec from the other files in a folder. */
export function statedSpecKind(text: string): SpecKind | undefined {
  if (!looksLikeJson(text))
    return /^\uFEFF?["']?(openapi|swagger)["']?[ \t]*:[ \t]*["']?\d/m.test(text) ? 'oas' : undefined;
  if (/"(openapi|swagger)"\s*:\s*"?\d/.test(text)) return 'oas';
  return /"__schema"\s*:/.test(text) ? 'graphql' : undefined;
}

/** The content decides. The name only picks which reader explains a text that is neither. */
export function specKindOf(text: string, source: string): SpecKind {
  const stated = statedSpecKind(text);
  if (stated) return stated;
  if (looksLikeJson(text)) return /^\s*\{\s*"(errors|data)"/.test(text) ? 'graphql' : 'oas';
  return looksLikeSdl(text.replace(/^\uFEFF/, '')) || /\.(graphqls?|gql|sdl)$/i.test(source) ? 'graphql' : 'oas';
}
