import { Problem } from './problem.js';

/** Pacts and OpenAPI documents spend 20 bytes or more on a value, so this lets 100 MB of them through. */
const MAX_VALUES = 5_000_000;

/**
 * Refuses JSON that is small as text and huge once parsed: `{},` takes 3 bytes here, and over 60 in memory.
 * Every value but the last of its list or object is followed by a comma, and every list and object has a bracket.
 */
export function refuseCrowded(text: string, source: string): void {
  if (text.length <= MAX_VALUES || !/^\s*[[{]/.test(text)) return;
  let values = 0;
  let isInString = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '\\') at += 1;
    else if (character === '"') isInString = !isInString;
    else if (!isInString && (character === ',' || character === '[' || character === '{') && ++values > MAX_VALUES) {
      throw new Problem(413, `${source} holds more than the limit of ${MAX_VALUES / 1e6} million JSON values.`);
    }
  }
}
