import { InputError, messageOf } from '../contracts/input-error.js';
import type { Interaction } from '../contracts/pact/model.js';
import type { VerifyOptions } from './options.js';
import type { SkippedInteraction } from './results.js';

/** RFC 9110, section 9.2.1. */
export const isSafeMethod = (method: string): boolean => ['GET', 'HEAD', 'OPTIONS', 'TRACE'].includes(method);

export function isFiltered({ filterDescription, filterState, filterNoState }: VerifyOptions): boolean {
  return filterDescription !== undefined || filterState !== undefined || filterNoState === true;
}

/** Gives the reason to leave an interaction out of the run, if there is one. */
export function skipperFor(
  options: VerifyOptions,
): (interaction: Interaction) => SkippedInteraction['reason'] | undefined {
  const byDescription = patternOf(options.filterDescription, '--filter-description');
  const byState = patternOf(options.filterState, '--filter-state');
  return (interaction) => {
    const { description, providerStates } = interaction;
    if (byDescription && !byDescription.test(description)) return 'filtered';
    if (byState && !providerStates.some(({ name }) => byState.test(name))) return 'filtered';
    if (options.filterNoState && providerStates.length > 0) return 'filtered';
    if (!options.readOnly || interaction.kind === 'unsupported') return undefined;
    return interaction.kind === 'http' && isSafeMethod(interaction.request.method) ? undefined : 'read-only';
  };
}

/** A filter that matches just these texts. */
export function exactly(texts: readonly string[]): string {
  const escaped = texts.map((text) =>
    text
      .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
      .replace(
        /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
        (odd) => `\\u${odd.charCodeAt(0).toString(16).padStart(4, '0')}`,
      ),
  );
  return escaped.length === 1 ? `^${escaped.join()}$` : `^(${escaped.join('|')})$`;
}

export function patternOf(source: string | undefined, flag: string): RegExp | undefined {
  try {
    return source === undefined ? undefined : new RegExp(source);
  } catch (error) {
    throw new InputError(`${flag} takes a regular expression. ${messageOf(error)}.`);
  }
}
