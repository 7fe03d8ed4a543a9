import { Problem } from './problem.js';

/** One for every 10 bytes of a 50 MB document, which is far denser than any real one. */
const MAX_CONTAINERS = 5_000_000;

/** Refuses JSON that is small as text and huge once parsed: `{},` takes 3 bytes here, and over 60 in memory. */
export function refuseCrowded(text: string, source: string): void {
  if (text.length <= MAX_CONTAINERS || !/^\s*[[{]/.test(text)) return;
  const marks = /["\\[{]/g;
  let containers = 0;
  let isInString = false;
  while (marks.test(text)) {
    const mark = text[marks.lastIndex - 1];
    if (mark === '\\') marks.lastIndex += 1;
    else if (mark === '"') isInString = !isInString;
    else if (!isInString && ++containers > MAX_CONTAINERS) {
      throw new Problem(
        413,
        `${source} holds more than the limit of ${MAX_CONTAINERS / 1e6} million objects and lists.`,
      );
    }
  }
}
