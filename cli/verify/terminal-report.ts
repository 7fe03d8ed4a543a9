import { oneLine, printable } from '../../contracts/text.js';
import type { VerificationProgress } from '../../verifier/options.js';
import { nameOf, verdictOf, type Report, type Section, type Verdict } from '../../verifier/reports/report.js';
import { print, printStyled, styled, type Style } from '../terminal.js';

/** A run over a spec has no total, since its requests depend on the replies before them. */
export type Progress = Pick<VerificationProgress, 'interaction' | 'done'> & { readonly total?: number };

/** A write for each line would cost a fast run a good part of its time. */
const FLUSH_MS = 80;

const styles: Record<Verdict, Style> = { passed: 'green', flaky: 'yellow', failed: 'red', pending: 'yellow' };

/** A line for each interaction as it ends, then each failure in full, then the sum. */
export class TerminalReport {
  readonly #labels = new Map<Verdict, string>();
  #heading: string | undefined;
  #lines: string[] = [];
  #timer: NodeJS.Timeout | undefined;

  progress(heading: string, { interaction, done, total }: Progress): void {
    if (heading !== this.#heading) this.#lines.push((this.#heading ? '\n' : '') + styled('bold', oneLine(heading)));
    this.#heading = heading;
    const count =
      total === undefined ? String(done).padStart(3) : `${done}/${total}`.padStart(2 * String(total).length + 1);
    this.#lines.push(`  ${count} ${this.#labelOf(verdictOf(interaction))} ${printable(nameOf(interaction))}`);
    const { testName, comments } = interaction;
    for (const note of testName === undefined ? comments : [`Test name: ${testName}`, ...comments]) {
      this.#lines.push(styled('dim', `${' '.repeat(count.length + 11)}${oneLine(note)}`));
    }
    this.#timer ??= setTimeout(() => this.#flush(), FLUSH_MS);
  }

  async finish({ success, summary, sections, problems, notices }: Report): Promise<void> {
    this.#flush();
    if (this.#heading) print();
    for (const section of sections) await printFailures(section);
    const remarks = [...sections.flatMap((each) => each.notices.map((text) => `${each.title}: ${text}`)), ...notices];
    // A broker's notice lists its reasons on lines of their own, each after a star.
    for (const remark of remarks) print(remark.trim().replace(/\n(?! *\* )/g, ' '));
    for (const problem of problems) print(problem, 'red');
    print(summary, success ? 'green' : 'red');
  }

  #labelOf(verdict: Verdict): string {
    const label =
      this.#labels.get(verdict) ?? styled(styles[verdict], (verdict === 'failed' ? 'FAILED' : verdict).padEnd(7));
    this.#labels.set(verdict, label);
    return label;
  }

  #flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#lines.length > 0) printStyled(this.#lines.join('\n'));
    this.#lines = [];
  }
}

async function printFailures({ title, interactions }: Section): Promise<void> {
  for (const failure of interactions.filter(({ success }) => !success)) {
    const { explain } = await import('../../verifier/reports/explain.js');
    const kind = `${failure.category ?? ''}${failure.pending ? '; pending, so the run does not fail' : ''}`;
    print(`${oneLine(title)}: ${nameOf(failure)} (${kind})`, styles[verdictOf(failure)]);
    print(
      `${explain(failure)
        .map((line) => `  ${line}`.trimEnd())
        .join('\n')}\n`,
    );
  }
}
