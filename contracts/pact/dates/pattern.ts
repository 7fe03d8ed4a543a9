export type DateKind = 'date' | 'time' | 'timestamp';

export type DateToken =
  | { readonly kind: 'field'; readonly letter: string; readonly count: number }
  | { readonly kind: 'literal'; readonly text: string }
  | { readonly kind: 'optional'; readonly opens: boolean };

export const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);
export const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

/** The tokens of a pattern of Java's DateTimeFormatter. */
export function tokensOf(pattern: string): DateToken[] {
  return [...pattern.matchAll(/([A-Za-z])\1*|'((?:[^']|'')*)'|./gs)].map(([whole, letter, quoted]) => {
    if (letter) return { kind: 'field', letter, count: whole.length };
    if (whole === '[' || whole === ']') return { kind: 'optional', opens: whole === '[' };
    return { kind: 'literal', text: quoted === undefined ? whole : quoted.replaceAll("''", "'") || "'" };
  });
}

/** Three letters ask for "Mar", four for "March" and five for "M". */
export const abbreviated = (name: string, count: number): string =>
  count === 4 ? name : name.slice(0, count > 4 ? 1 : 3);
