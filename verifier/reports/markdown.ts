import { oneLine, printable } from '../../contracts/text.js';
import type { InteractionResult } from '../results.js';
import { explain } from './explain.js';
import { countOf, nameOf, type Report, type Section } from './report.js';

/** CI systems cap the size of a summary. */
const SHOWN_FAILURES = 25;

export function markdownReport({ summary, sections, problems, notices }: Report): string {
  const failures = sections.flatMap(({ title, interactions }) =>
    interactions.filter(({ success }) => !success).map((failure) => ({ title, failure })),
  );
  const remarks = [
    ...problems,
    ...notices,
    ...sections.flatMap((each) => each.notices.map((text) => `${each.title}: ${text}`)),
  ];
  const table = [
    '| Contract | Passed | Flaky | Failed | Pending | Skipped |',
    `| --- |${' ---: |'.repeat(5)}`,
    ...sections.map(row),
  ];
  const blocks = [
    `## ${plain(summary)}`,
    sections.length > 0 ? table.join('\n') : '',
    remarks.map((remark) => `- ${plain(remark)}`).join('\n'),
    ...failures.slice(0, SHOWN_FAILURES).map(({ title, failure }) => failureBlock(title, failure)),
    failures.length > SHOWN_FAILURES ? `… and ${failures.length - SHOWN_FAILURES} more failures.` : '',
  ];
  return `${blocks.filter((block) => block !== '').join('\n\n')}\n`;
}

function row(section: Section): string {
  const counts = (['passed', 'flaky', 'failed', 'pending'] as const).map((verdict) => countOf(section, verdict));
  return `| ${[plain(section.title), ...counts, section.skipped.length].join(' | ')} |`;
}

/** An indented block is code whatever it holds, where a fenced one could be closed from inside. */
function failureBlock(title: string, failure: InteractionResult): string {
  const kind = `${failure.category ?? ''}${failure.pending ? ', pending' : ''}`;
  const code = explain(failure).map((line) => `    ${printable(line)}`.trimEnd());
  return [`### ${plain(`${title}: ${nameOf(failure)}`)} (${kind})`, '', ...code].join('\n');
}

const plain = (text: string): string => printable(oneLine(text)).replace(/[\\`*_[\]<>|&~#@$!]/g, '\\$&');
