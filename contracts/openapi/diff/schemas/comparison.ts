import type { Schema } from '../../model.js';
import type { Difference } from '../difference.js';
import type { Pair, Side } from '../side.js';
import type { Step } from '../target.js';
import type { Spend } from './effort.js';
import type { Same } from './sameness.js';

export interface Mode {
  readonly side: Side;
  /** How values travel. In `text`, as in a query, and in `xml`, a number is a string too. */
  readonly medium: 'json' | 'text' | 'xml';
  /** The schemas only constrain fields that are declared elsewhere, as `then` does, so a field is never new or gone. */
  readonly isPartial: boolean;
}

export interface Context extends Mode {
  readonly same: Same;
  readonly spend: Spend;
}

/** Two schemas further in, which are compared in their turn. */
export interface Link extends Pair<Schema> {
  readonly steps: readonly Step[];
  readonly isPartial?: boolean;
}

export type Outcome = Difference | Link;

export const isLink = (outcome: Outcome): outcome is Link => 'before' in outcome;

export const under = <T extends Outcome>(step: Step, outcomes: readonly T[]): T[] =>
  outcomes.map((outcome) => ({ ...outcome, steps: [step, ...(outcome.steps ?? [])] }));
