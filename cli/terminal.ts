import { printable } from '../contracts/text.js';

const codes = {
  bold: [1, 22],
  dim: [2, 22],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  cyan: [36, 39],
} as const;

export type Style = keyof typeof codes;

/** Text that is safe to print, in a style where the stream shows one. Print the result with `printStyled`. */
export function styled(style: Style | undefined, text: string, stream: { isTTY?: boolean } = process.stdout): string {
  if (style === undefined || !showsColour(stream)) return printable(text);
  const [on, off] = codes[style];
  return `\u001b[${on}m${printable(text)}\u001b[${off}m`;
}

/** See no-color.org and force-color.org. */
function showsColour({ isTTY = false }: { isTTY?: boolean }): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? !['0', 'false'].includes(FORCE_COLOR) : isTTY && TERM !== 'dumb';
}

/** Prints a line of any text, users' included. */
export function print(text = '', style?: Style): void {
  printStyled(styled(style, text));
}

/** Prints a line whose every part came from `styled` or `printable`. */
export function printStyled(line: string): void {
  process.stdout.write(`${line}\n`);
}

/** As `print`, on standard error: for errors, progress and whatever must stay out of `--output json`. */
export function printAside(text: string, style?: Style): void {
  process.stderr.write(`${styled(style, text, process.stderr)}\n`);
}

/** The escapes that `printable` writes are JSON's own, so the value stays the same. */
export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}
