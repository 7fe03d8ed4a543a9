import type { DiffReport } from '../../contracts/analysis/reports.js';
import type { Change, Severity } from '../../contracts/findings.js';
import { plural } from '../../contracts/text.js';
import { print, printJson, printStyled, styled, type Style } from '../terminal.js';
import { folded, markdownTable } from './markdown.js';
import type { ReportOptions } from './options.js';

const SECTIONS: readonly (readonly [Severity, string, Style])[] = [
  ['breaking', 'Breaking', 'red'],
  ['dangerous', 'Dangerous', 'yellow'],
  ['safe', 'Safe', 'green'],
];

export function printDiff(report: DiffReport, { output }: ReportOptions): void {
  if (output === 'json') printJson(report);
  else if (output === 'markdown') print(asMarkdown(report.changes).join('\n'));
  else printStyled([...asText(report.changes), styled('bold', summaryOf(report.changes))].join('\n'));
}

const only = (changes: readonly Change[], wanted: Severity): Change[] =>
  changes.filter(({ severity }) => severity === wanted);

function summaryOf(changes: readonly Change[]): string {
  if (changes.length === 0) return 'No changes.';
  const counts = SECTIONS.map(([severity]) => `${only(changes, severity).length} ${severity}`);
  return `${plural(changes.length, 'change')}: ${counts.join(', ')}.`;
}

function asText(changes: readonly Change[]): string[] {
  return SECTIONS.flatMap(([severity, heading, style]) => {
    const lines = only(changes, severity).map(
      ({ id, rule, location, message }) =>
        `  ${styled(undefined, `${location}: ${message}`.replaceAll('\n', ' '))} ${styled('dim', `[${rule} ${id}]`)}`,
    );
    return lines.length === 0 ? [] : [styled(style, heading), ...lines, ''];
  });
}

function asMarkdown(changes: readonly Change[]): string[] {
  const tableOf = (some: readonly Change[]): string[] =>
    markdownTable(
      ['Severity', 'Where', 'Change', 'Rule', 'Id'],
      some.map(({ severity, location, message, rule, id }) => [severity, location, message, rule, id]),
    );
  const [risky, safe] = [changes.filter(({ severity }) => severity !== 'safe'), only(changes, 'safe')];
  return [
    `### ${summaryOf(changes)}`,
    ...(risky.length > 0 ? ['', ...tableOf(risky)] : []),
    ...(safe.length > 0 ? ['', ...folded(plural(safe.length, 'safe change'), tableOf(safe))] : []),
  ];
}
