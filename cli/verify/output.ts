import { accessSync, constants, existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError, messageOf } from '../../contracts/input-error.js';
import { printable } from '../../contracts/text.js';
import type { Report } from '../../verifier/reports/report.js';
import type { VerificationResult } from '../../verifier/results.js';
import { printStyled } from '../terminal.js';
import type { VerifyFlags } from './flags.js';
import { TerminalReport, type Progress } from './terminal-report.js';

/** The terminal and the report files that the flags ask for. */
export class Output {
  readonly #flags: VerifyFlags;
  readonly #terminal: TerminalReport | undefined;

  /** A file that cannot be written is refused now, and not after a long run. */
  constructor(flags: VerifyFlags) {
    this.#flags = flags;
    if (flags.colour === false || flags.color === false) process.env.NO_COLOR = '1';
    this.#terminal = flags.output === 'json' ? undefined : new TerminalReport();
    for (const file of [flags.json, flags.junit, flags.markdown]) if (file) writing(file, () => prepare(file));
  }

  progress(heading: string, progress: Progress): void {
    this.#terminal?.progress(heading, progress);
  }

  /** Gives the exit code. */
  async finish(result: Pick<VerificationResult, 'success' | 'problems'>, report: Report): Promise<number> {
    const { json, junit, markdown } = this.#flags;
    const asJson = async (): Promise<string> =>
      printable((await import('../../verifier/reports/exact-json.js')).exactJson(result, 2));
    if (this.#terminal) await this.#terminal.finish(report);
    else printStyled(await asJson());
    if (json) write(json, `${await asJson()}\n`);
    if (junit) write(junit, (await import('../../verifier/reports/junit.js')).junitReport(report));
    if (markdown) write(markdown, (await import('../../verifier/reports/markdown.js')).markdownReport(report));
    if (result.problems.some(({ kind }) => kind === 'publishing-failed')) return 2;
    return result.success ? 0 : 1;
  }
}

function prepare(file: string): void {
  mkdirSync(dirname(file), { recursive: true });
  if (statSync(file, { throwIfNoEntry: false })?.isDirectory()) throw new Error('it is a folder');
  accessSync(existsSync(file) ? file : dirname(file), constants.W_OK);
}

const write = (file: string, text: string): void => writing(file, () => writeFileSync(file, text));

function writing(file: string, act: () => void): void {
  try {
    act();
  } catch (error) {
    throw new InputError(`Cannot write the report ${file}: ${messageOf(error)}. Name another file.`);
  }
}
