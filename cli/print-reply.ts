import { listAt, textAt } from '../client/reply-fields.js';
import { isJsonObject, type Json } from '../contracts/json.js';
import { oneLine, printable } from '../contracts/text.js';
import type { OutputOptions } from './options.js';
import { print, printJson, type Style } from './terminal.js';

/** Prints the broker's reply under `--output json`, and otherwise the lines for people. */
export function printReply({ output }: OutputOptions, reply: unknown, lines: readonly string[], style?: Style): void {
  if (output === 'json') printJson(reply);
  else for (const line of lines) print(line, style);
}

const noticeStyles: Record<string, Style> = {
  success: 'green',
  warning: 'yellow',
  prompt: 'yellow',
  error: 'red',
  danger: 'red',
};

export function printNotice(notice: Json, indent = ''): void {
  print(indented(textAt(notice, 'text') ?? '', indent), noticeStyles[textAt(notice, 'type') ?? '']);
}

export const indented = (text: string, indent: string): string => text.replace(/^(?=.)/gm, indent);

/** Columns are divided by `|`, as scripts that read `pact-broker`'s tables expect. */
export function table(headings: readonly string[], rows: readonly (readonly (string | undefined)[])[]): string[] {
  const cells = [headings, ...rows].map((row) => row.map((cell = '') => printable(cell).replace(/[\n\t]/g, ' ')));
  const widths = headings.map((_, column) => cells.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0));
  const lines = cells.map((row) =>
    widths
      .map((width, column) => (row[column] ?? '').padEnd(width))
      .join(' | ')
      .trimEnd(),
  );
  return lines.toSpliced(1, 0, widths.map((width) => '-'.repeat(width)).join('-|-'));
}

/** A resource's own fields, one to a line: "Display Name: Orders". */
export function description(resource: Json | undefined): string[] {
  if (!isJsonObject(resource)) return [];
  return Object.entries(resource).flatMap(([key, value]) => {
    if (key.startsWith('_') || value == null) return [];
    const label = key.replace(/[A-Z]/g, ' $&').replace(/^./, (letter) => letter.toUpperCase());
    if (typeof value !== 'object') return oneLine(`${label}: ${value}`);
    const items = Array.isArray(value) ? listAt(value) : [value];
    const lines = items.flatMap((item) => (typeof item === 'string' ? oneLine(item) : description(item)));
    return lines.length === 0 ? [] : [`${label}:`, ...lines.map((line) => `  ${line}`)];
  });
}
