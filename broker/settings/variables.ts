import { InputError } from '../../contracts/input-error.js';

/** Reads environment variables, and remembers which were asked for, so that the rest can be named in a warning. */
export class Variables {
  readonly #asked = new Set<string>();

  constructor(private readonly values: Readonly<Record<string, string | undefined>>) {}

  text(name: string): string | undefined {
    this.#asked.add(name);
    const value = this.values[name];
    return value?.trim() ? value : undefined;
  }

  /** Separated by spaces, as the Pact Broker's lists are. */
  list(name: string): string[] | undefined {
    return this.text(name)?.trim().split(/\s+/);
  }

  count(name: string): number | undefined {
    const value = this.text(name)?.trim();
    if (value === undefined || /^\d{1,9}$/.test(value)) return value === undefined ? undefined : Number(value);
    throw new InputError(`${name} must be a whole number, and is "${value}".`);
  }

  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const value = this.text(name)?.trim();
    const choice = choices.find((each) => each === value?.toLowerCase());
    if (value === undefined || choice !== undefined) return choice;
    throw new InputError(`${name} must be one of ${choices.join(', ')}, and is "${value}".`);
  }

  yesOrNo(name: string): boolean | undefined {
    const value = this.choice(name, ['true', 'false', '1', '0', 'yes', 'no']);
    return value && ['true', '1', 'yes'].includes(value);
  }

  /** Counts one that was read among the unread. */
  disregard(name: string): void {
    this.#asked.delete(name);
  }

  /** Those that are set under one of these prefixes, and that nothing has read. */
  unread(...prefixes: string[]): string[] {
    return Object.keys(this.values)
      .filter((name) => prefixes.some((prefix) => name.startsWith(prefix)) && !this.#asked.has(name))
      .sort();
  }
}
