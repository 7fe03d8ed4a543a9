import type { Schema } from '../model.js';
import type { SidedRuleName } from './rules.js';
import type { Pair } from './side.js';
import type { Step } from './target.js';

/** What a rule found. It knows nothing of the endpoint, so a shared schema is judged once. */
export interface Difference {
  readonly rule: SidedRuleName;
  /** Reads well after the name of what changed: `was removed`. */
  readonly text: string;
  /** With the rule and the place, tells this change from any other. */
  readonly detail?: string;
  readonly steps?: readonly Step[];
  readonly hitsAbsent?: true;
  /** The announced sunset of something that was removed. */
  readonly sunset?: string;
}

interface Presence {
  readonly required: boolean;
  readonly sunset?: string | undefined;
}

/** For anything that can be there or not: a field, a parameter, a header or a body. */
export function comparePresence({ before, after }: Pair<Presence | undefined>): Difference[] {
  if (before && after) {
    if (before.required === after.required) return [];
    return after.required
      ? [{ rule: 'became-required', text: 'is now required', hitsAbsent: true }]
      : [{ rule: 'became-optional', text: 'is no longer required' }];
  }
  if (before) {
    const rule = before.required ? 'required-removed' : 'optional-removed';
    return [{ rule, text: 'was removed', sunset: before.sunset }];
  }
  if (!after) return [];
  return after.required
    ? [{ rule: 'required-added', text: 'was added, and is required', hitsAbsent: true }]
    : [{ rule: 'optional-added', text: 'was added' }];
}

export function compareLifecycle({ before, after }: Pair<Pick<Schema, 'deprecated' | 'sunset'>>): Difference[] {
  const differences: Difference[] = [];
  if (after.deprecated && !before.deprecated) {
    const until = after.sunset === undefined ? '' : `, with its sunset on ${after.sunset}`;
    differences.push({ rule: 'deprecated', text: `is now deprecated${until}` });
  }
  if (Date.parse(after.sunset ?? '') < Date.parse(before.sunset ?? '')) {
    const detail = `from ${before.sunset ?? ''} to ${after.sunset ?? ''}`;
    differences.push({ rule: 'sunset-advanced', text: `had its sunset moved ${detail}`, detail });
  }
  return differences;
}

/** Text from a document, made fit for one line of a message. */
export function quote(text: string): string {
  return JSON.stringify(shorten(text));
}

export const shorten = (text: string): string => (text.length > 120 ? `${text.slice(0, 119)}…` : text);
