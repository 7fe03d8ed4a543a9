import type { Command, Option } from 'commander';
import { InputError } from '../contracts/input-error.js';

interface Flag {
  readonly option: Option;
  readonly isNegated: boolean;
  /** What follows `=`. */
  readonly attached: string | undefined;
}

/**
 * `pact-broker` takes spellings that commander does not: `--to_environment`, `-a=web`, `--no-merge`, `--skip-merge`,
 * `--merge=false`, `--merge false` and a closing `-h`. This rewrites them, and leaves unknown words for commander to refuse.
 */
export function fromPactBrokerSpelling(words: readonly string[], command: Command): string[] {
  const rest = [...words];
  let flags: string[] = [];
  const operands: string[] = [];
  const furtherValues: { value: string; word: string; at: number }[] = [];
  const takeIf = (fits: (word: string) => boolean): string | undefined =>
    rest[0] !== undefined && fits(rest[0]) ? rest.shift() : undefined;

  for (let word; (word = rest.shift()) !== undefined;) {
    const flag = flagIn(word, command);
    if (word === '--') operands.push(...rest.splice(0));
    else if (word === '-h' && rest.length === 0) flags.push('--help');
    else if (!flag) (isPlain(word) ? operands : flags).push(word);
    else if (flag.option.required || flag.option.optional) {
      const { option } = flag;
      const name = `--${option.name()}`;
      const value =
        flag.attached ?? takeIf(option.optional ? isPlain : (next) => !next.startsWith('--') && !flagIn(next, command));
      if (value === undefined && option.required) throw new InputError(`${name} has no value. Is a variable not set?`);
      flags.push(value === undefined ? name : `${name}=${value}`);
      for (let more; option.variadic && (more = takeIf(isPlain)) !== undefined;) {
        furtherValues.push({ value: more, word: `${name}=${more}`, at: flags.length });
      }
    } else {
      const [on, off] = [`--${flag.option.name()}`, `--no-${flag.option.name()}`];
      const isOn =
        switchValue(on, flag.attached ?? takeIf((next) => /^(t|f|true|false)$/i.test(next))) ?? !flag.isNegated;
      // An empty word keeps the places of the others.
      flags = flags.map((earlier) => (earlier === on ? '' : earlier));
      if (isOn || command.options.some(({ long }) => long === off)) flags.push(isOn ? on : off);
    }
  }

  // In `--tag a b` both are tags, unless the command would then lack its operand, as in `publish --tag a ./pacts`.
  if (operands.length === 0 && command.registeredArguments.length > 0)
    operands.push(...furtherValues.map(({ value }) => value));
  else for (const { word, at } of furtherValues.reverse()) flags.splice(at, 0, word);
  return [...flags.filter(Boolean), '--', ...operands];
}

const isPlain = (word: string): boolean => !word.startsWith('-');

function flagIn(word: string, { options }: Command): Flag | undefined {
  const [, written, attached] = /^(--[\w-]+|-[a-z])(?:=(.*))?$/is.exec(word) ?? [];
  if (written === undefined) return undefined;
  const name = written.replaceAll('_', '-');
  const option = options.find(({ short, long, negate }) => !negate && (short === name || long === name));
  if (option) return { option, isNegated: false, attached };
  const negated = options.find((each) => each.isBoolean() && each.long === name.replace(/^--(no|skip)-/, '--'));
  return negated && { option: negated, isNegated: true, attached };
}

function switchValue(name: string, value: string | undefined): boolean | undefined {
  if (value === undefined) return undefined;
  if (/^(t|f|true|false)$/i.test(value)) return /^t/i.test(value);
  throw new InputError(`${name} is true or false, not "${value}".`);
}
