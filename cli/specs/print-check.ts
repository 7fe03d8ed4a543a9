import type { CheckReport } from '../../contracts/analysis/reports.js';
import type { CheckOutcome, CheckProblem, InteractionCheck } from '../../contracts/findings.js';
import { print, printJson, printStyled, styled, type Style } from '../terminal.js';
import { folded, markdownTable } from './markdown.js';
import type { ReportOptions } from './options.js';

const OUTCOMES = new Map<CheckOutcome, readonly [words: string, Style]>([
  ['compatible', ['compatible', 'green']],
  ['incompatible', ['incompatible', 'red']],
  ['partly-checked', ['partly checked', 'yellow']],
  ['unchecked', ['not checked', 'yellow']],
]);

export function printCheck(report: CheckReport, { output }: ReportOptions): void {
  if (output === 'json') printJson(report);
  else if (output === 'markdown') print(asMarkdown(report).join('\n'));
  else printStyled([...report.interactions.flatMap(asText), '', styled('bold', summaryOf(report))].join('\n'));
}

const wordsFor = (outcome: CheckOutcome): string => OUTCOMES.get(outcome)?.[0] ?? outcome;
const sentence = ({ path, message }: CheckProblem): string => (path === '' ? message : `${path}: ${message}`);

function summaryOf({ compatible, interactions }: CheckReport): string {
  const counts = [...OUTCOMES.keys()].flatMap((wanted) => {
    const count = interactions.filter(({ outcome }) => outcome === wanted).length;
    return count === 0 ? [] : `${count} ${wordsFor(wanted)}`;
  });
  const isUnknown = !compatible && interactions.every(({ problems }) => problems.length === 0);
  const answer = `${compatible ? 'Yes' : isUnknown ? 'Unknown' : 'No'}: ${counts.join(', ') || 'there is nothing to check'}.`;
  return isUnknown ? `${answer} Verify the rest against the provider, or give --allow-unchecked.` : answer;
}

function notesOn({ warnings, deprecated }: InteractionCheck): string[] {
  return [...warnings.map(sentence), ...deprecated.map((what) => `${what} is deprecated`)];
}

function asText(check: InteractionCheck): string[] {
  const detail = (text: string, style?: Style): string => `    ${styled(style, text.replaceAll('\n', '\n    '))}`;
  const label = styled(OUTCOMES.get(check.outcome)?.[1], wordsFor(check.outcome).padEnd(14));
  return [
    `${label}  ${styled(undefined, check.description.replaceAll('\n', ' '))}`,
    ...check.problems.map((problem) => detail(sentence(problem))),
    ...notesOn(check).map((note) => detail(`note: ${note}`, 'dim')),
  ];
}

function asMarkdown(report: CheckReport): string[] {
  const open = report.interactions
    .filter(({ outcome }) => outcome !== 'compatible')
    .flatMap(({ description, outcome, problems, warnings }) =>
      (problems.length > 0 ? problems : warnings).map((each) => [description, wordsFor(outcome), sentence(each)]),
    );
  const notes = report.interactions
    .filter(({ outcome }) => outcome === 'compatible')
    .flatMap((check) => notesOn(check).map((note) => [check.description, note]));
  return [
    `### ${summaryOf(report)}`,
    ...(open.length > 0 ? ['', ...markdownTable(['Interaction', 'Outcome', 'Why'], open)] : []),
    ...(notes.length > 0 ? ['', ...folded('Notes', markdownTable(['Interaction', 'Note'], notes))] : []),
  ];
}
