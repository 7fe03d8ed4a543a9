import { InvalidArgumentError, Option } from 'commander';

export interface OutputOptions {
  readonly output: 'text' | 'table' | 'json';
}

/** `text` and `table` both mean the form for people, since `pact-broker` calls it by either name. */
export function outputOption(usual: 'text' | 'table' = 'text'): Option {
  return new Option('-o, --output <format>', 'how to print the result')
    .choices(['text', 'table', 'json'])
    .default(usual);
}

/** Parses a value that must say something. An empty one most often comes from a shell variable that is not set. */
export function filled(value: string): string {
  if (value.trim() === '') throw new InvalidArgumentError('It is empty. Is a variable not set?');
  return value;
}

/** Parses a flag that may be given several times. */
export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, filled(value)];
}

/** Parses a name, a version or a tag. `pact-broker` drops the spaces around these, such as a file's last newline. */
export function trimmed(value: string): string {
  return filled(value).trim();
}

export function wholeNumber(value: string): number {
  if (!/^\d{1,9}$/.test(value)) throw new InvalidArgumentError('Give a whole number.');
  return Number(value);
}

/** The text for `addHelpText('after', …)`. Each example is a whole command line. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}
