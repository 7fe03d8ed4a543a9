import { listAt, textAt, valueAt } from '../client/reply-fields.js';
import type { DeployQuestion, DeployVerdict, RefusalReason, VersionSelector } from '../client/verdict.js';
import type { Json } from '../contracts/json.js';
import { indented, printNotice, table } from './print-reply.js';
import { print } from './terminal.js';

export function printVerdict(question: DeployQuestion, { deployable, reasons, reply }: DeployVerdict): void {
  const headline = textAt(reply, 'headline');
  print(headline ?? headlineFor(question, deployable), deployable ? 'green' : 'red');
  printReasons(reasons);

  const notices = listAt(reply, 'notices').filter((notice) => valueAt(notice, 'restates') !== true);
  const reason = textAt(reply, 'summary', 'reason');
  if (notices.length === 0 && headline === undefined && reason) notices.push({ text: reason });
  if (notices.length > 0) print();
  for (const notice of notices) printNotice(notice, '  ');

  printMatrix(listAt(reply, 'matrix'));
  const page = textAt(reply, '_links', 'troth:page', 'href');
  if (page !== undefined) print(`\nDetails: ${page}`, 'dim');
}

export function printReasons(reasons: readonly RefusalReason[]): void {
  for (const { message, next } of reasons) {
    // A blank line sets the advice apart from the indented details above it.
    print(`\n${indented(message.replace(/^ .*\n(?=\S)/gm, '$&\n'), '  ')}`);
    if (next !== null) print(`  Next: ${next}`, 'cyan');
  }
}

function printMatrix(rows: readonly Json[]): void {
  if (rows.length === 0) return;
  const resultUrl = (row: Json): string | undefined => textAt(row, 'verificationResult', '_links', 'self', 'href');
  const linked = rows.filter((row) => resultUrl(row) !== undefined);
  const cells = rows.map((row) => [
    ...['consumer', 'provider'].flatMap((role) => [
      textAt(row, role, 'name'),
      textAt(row, role, 'version', 'number') ?? '???',
    ]),
    outcomeOf(row),
    linked.includes(row) ? String(linked.indexOf(row) + 1) : '',
  ]);
  print(['', ...table(['CONSUMER', 'C.VERSION', 'PROVIDER', 'P.VERSION', 'SUCCESS?', 'RESULT#'], cells)].join('\n'));
  if (linked.length > 0)
    print(['', ...linked.map((row, index) => `${index + 1}. ${resultUrl(row) ?? ''}`)].join('\n'), 'dim');
}

function outcomeOf(row: Json): string {
  const success = valueAt(row, 'verificationResult', 'success');
  const outcome = typeof success === 'boolean' ? String(success) : '???';
  return `${outcome}${textAt(row, 'evidence') === 'spec' ? ' [by spec]' : ''}${valueAt(row, 'ignored') === true ? ' [ignored]' : ''}`;
}

/** A Pact Broker sends no headline. */
function headlineFor({ versions, toEnvironment, toTag, toMainBranch }: DeployQuestion, deployable: boolean): string {
  const target = toEnvironment ?? toTag;
  const move = target === undefined ? `be ${toMainBranch ? 'merged' : 'deployed'}` : `go to ${target}`;
  const subject = versions.map(describeSelector).join(' and ');
  return deployable ? `Yes: ${subject} can ${move}.` : `No: ${subject} cannot ${move}.`;
}

function describeSelector({ pacticipant, version, latest, tag, branch, mainBranch }: VersionSelector): string {
  if (version !== undefined) return `${pacticipant} ${version}`;
  const on = mainBranch ? 'its main branch' : branch;
  return [latest ? 'the latest' : 'every', pacticipant, on && `on ${on}`, tag && `tagged ${tag}`]
    .filter(Boolean)
    .join(' ');
}
