import { closest } from 'fastest-levenshtein';
import { InputError } from '../contracts/input-error.js';
import { shellWord } from '../contracts/text.js';

export function missingEnvironment(name: string, existing: readonly string[]): InputError {
  const hint = existing.length > 0 ? ` The nearest name is "${closest(name, existing)}".` : '';
  return new InputError(
    `There is no environment "${name}".${hint} To create it, run: troth create-environment --name ${shellWord(name)}`,
  );
}
