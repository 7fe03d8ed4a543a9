import type { Schema } from '../../model.js';
import type { Difference } from '../difference.js';
import { labelOf } from './branch-step.js';
import type { Context } from './comparison.js';
import { BRANCH_STEPS } from './effort.js';
import { fingerprint } from './fingerprint.js';
import { canMeet, straysInto } from './overlap.js';
import { haveSameBranches } from './pairing.js';
import { stated, type Kind, type Shape } from './shapes.js';

interface Overlap {
  readonly giver: Shape;
  /** The taker's shape for the giver's values. */
  readonly home: Shape;
  readonly rival: Shape;
  /** The giver's document let these values match two branches as well. */
  readonly isOld: boolean;
}

/** A `oneOf` refuses a value that matches two branches, so it is not enough that the taker has a branch for each value. */
export function compareExclusion(
  partners: ReadonlyMap<Shape, Shape>,
  takers: readonly Shape[],
  kinds: readonly Kind[],
  context: Context,
): Difference[] {
  const overlaps = findOverlaps(partners, takers, kinds, context);
  const [first] = overlaps;
  if (!first) return [];
  const isTagged = ({ choices }: Shape): boolean => choices.some(({ holder }) => holder.discriminator);
  const real = overlaps.filter(
    ({ giver, rival, isOld }) => !isOld && !isTagged(rival) && straysInto(giver, rival, kinds),
  );
  if (real.length === 0 || isLoose([...partners.keys()], kinds))
    return [describe('branches-may-overlap', 'may', [first])];
  return [describe('branches-overlap', context.side === 'request' ? 'now' : 'used to', real)];
}

function findOverlaps(
  partners: ReadonlyMap<Shape, Shape>,
  takers: readonly Shape[],
  kinds: readonly Kind[],
  context: Context,
): Overlap[] {
  const giverOf = new Map([...partners].map(([giver, taker]) => [taker, giver]));
  return [...partners].flatMap(([giver, home]) =>
    takers.flatMap((rival) => {
      context.spend(home.choices.length);
      const branch = excluding(rival, home);
      if (!branch) return [];
      const twin = giverOf.get(rival);
      const oldBranch = twin && excluding(twin, giver);
      if (oldBranch && (context.same(oldBranch, branch) || haveSameBranches(twin, rival, context))) return [];
      context.spend(BRANCH_STEPS);
      if (!canMeet(giver, rival, kinds) || !canMeet(home, rival, kinds)) return [];
      const isOld = twin !== undefined && oldBranch !== undefined && metBefore(giver, twin, rival, kinds);
      return { giver, home, rival, isOld };
    }),
  );
}

/** Lists of different things all match the empty list, and objects are told apart by what they require. */
function metBefore(giver: Shape, twin: Shape, rival: Shape, kinds: readonly Kind[]): boolean {
  const isAsStrict = kinds.includes('array') || (kinds.includes('object') && requiresAllOf(rival, twin));
  return isAsStrict && straysInto(giver, twin, kinds);
}

/** Where even the barest object of one branch matches another, the document can only mean `oneOf` as `anyOf`. */
const isLoose = (shapes: readonly Shape[], kinds: readonly Kind[]): boolean =>
  kinds.includes('object') &&
  shapes.some((one) =>
    shapes.some((other) => areExclusive(one, other) && requiresAllOf(one, other) && canMeet(one, other, kinds)),
  );

function requiresAllOf(one: Shape, other: Shape): boolean {
  const required = new Set(stated(one, 'required').flat());
  return stated(other, 'required')
    .flat()
    .every((name) => required.has(name));
}

function describe(rule: Difference['rule'], when: string, overlaps: readonly Overlap[]): Difference {
  const labels = overlaps.slice(0, 1).flatMap(({ home, rival }) => [labelOf(home), labelOf(rival)]);
  const shapes = new Set(overlaps.flatMap(({ giver, rival }) => [giver, rival]));
  const detail = fingerprint([...shapes].flatMap(({ choices }) => choices.map(({ branch }) => branch)));
  return { rule, text: `has values that ${when} match both ${labels.join(' and ')} of its oneOf`, detail };
}

/** The branch of a `oneOf` that one shape takes where the other takes another. */
const excluding = (one: Shape, other: Shape): Schema | undefined =>
  one.choices.find(
    ({ holder, keyword, index }) =>
      keyword === 'oneOf' &&
      other.choices.some((choice) => choice.holder === holder && choice.keyword === keyword && choice.index !== index),
  )?.branch;

export const areExclusive = (one: Shape, other: Shape): boolean => excluding(one, other) !== undefined;
