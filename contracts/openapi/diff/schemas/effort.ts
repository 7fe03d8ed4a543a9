import { InputError } from '../../../input-error.js';

/** A step is about what it costs to look for one field in one member of an `allOf`. */
const MAX_STEPS = 100_000_000;
/** The steps that holding one branch, or one of its fields, against another branch counts for. */
export const BRANCH_STEPS = 50;

export type Spend = (steps: number) => void;

/**
 * Branches are held against each other, and fields against the members of an `allOf`, so the work can grow with the
 * square of a document's size. It is counted, not timed, so that every machine gives the same answer.
 */
export function effortMeter(): Spend {
  let spent = 0;
  return (steps) => {
    spent += steps;
    if (spent <= MAX_STEPS) return;
    throw new InputError(
      `Whether anything breaks is unknown: comparing the schemas takes more than the limit of ${MAX_STEPS} steps. ` +
        'Give the branches of large unions names through $ref, flatten long chains of allOf, or change fewer at once.',
    );
  };
}
