/** GitHub refuses a comment of more than 65,536 characters. */
const MAX_TABLE_LENGTH = 25_000;

/** Users' text as it is written: no markup, no new row, and nobody mentioned. */
export function plainMarkdown(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(/[\\`*_[\]<>|~&#$]/g, '\\$&')
    .replace(/@(?=\w)/g, '@<!-- -->');
}

export function markdownTable(headings: readonly string[], rows: readonly (readonly string[])[]): string[] {
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  const lines = [line(headings), line(headings.map(() => '---'))];
  let length = 0;
  for (const [index, row] of rows.entries()) {
    const text = line(row.map(plainMarkdown));
    length += text.length;
    if (length > MAX_TABLE_LENGTH)
      return [...lines, '', `And ${rows.length - index} more, which \`--output text\` lists.`];
    lines.push(text);
  }
  return lines;
}

export function folded(summary: string, lines: readonly string[]): string[] {
  return [`<details><summary>${summary}</summary>`, '', ...lines, '', '</details>'];
}
