/** A generous guess, in ems, for text in SVG: the server has no fonts to measure with. */
export function widthOf(text: string): number {
  const ems = (character: string): number =>
    /[ .,:;!|'/()[\]fijlrt-]/.test(character)
      ? 0.36
      : /[mwMW@%]|[^ -\u04ff]/u.test(character)
        ? 1
        : /[A-Z]/.test(character)
          ? 0.72
          : 0.6;
  return Array.from(text).reduce((sum, character) => sum + ems(character), 0);
}

export function shortened(text: string, most: number): string {
  const characters = Array.from(text);
  return characters.length > most ? `${characters.slice(0, most - 1).join('')}…` : text;
}
