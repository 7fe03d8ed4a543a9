import type { Context } from './comparison.js';
import { BRANCH_STEPS } from './effort.js';
import { declaredFields, fieldSchema } from './field-schemas.js';
import { canMeet } from './overlap.js';
import { kindsOf, type Kind, type Shape } from './shapes.js';

export interface Pairing {
  /** The taker's shape that each of the giver's is held against. One that has no counterpart is missing. */
  readonly partners: ReadonlyMap<Shape, Shape>;
  /** Set when a shape was paired by likeness, so that several of the taker's together may still cover it. */
  readonly isGuess: boolean;
}

/** Any pairing is sound, since each pair is then compared in full. A good one gives fewer and clearer changes. */
export function pairShapes(
  givers: readonly Shape[],
  takers: readonly Shape[],
  kinds: readonly Kind[],
  context: Context,
): Pairing {
  const partners = new Map<Shape, Shape>();
  const free = new Set(takers);
  const pairBy = (fits: (giver: Shape, taker: Shape) => boolean): void => {
    for (const giver of givers.filter((shape) => !partners.has(shape))) {
      context.spend(free.size);
      for (const taker of free) {
        if (!fits(giver, taker)) continue;
        partners.set(giver, taker);
        free.delete(taker);
        break;
      }
    }
  };
  const haveSameName = (giver: Shape, taker: Shape): boolean =>
    nameOf(giver) !== undefined && nameOf(giver) === nameOf(taker);
  pairBy((giver, taker) => haveSameName(giver, taker) && haveSameBranches(giver, taker, context));
  pairBy(haveSameName);
  pairBy((giver, taker) => haveSameBranches(giver, taker, context));
  if (givers.length === 1 && takers.length === 1) pairBy(() => true);

  let isGuess = false;
  for (const giver of givers.filter((shape) => !partners.has(shape))) {
    context.spend(BRANCH_STEPS * takers.length * (declaredFields(giver).size + giver.members.length));
    const candidates = takers.filter((taker) => canMeet(giver, taker, kinds));
    const scored = candidates
      // A named branch is a thing of its own to those who use it, even where a sibling would accept its values.
      .filter((taker) => free.has(taker) || nameOf(giver) === undefined || nameOf(taker) === undefined)
      .map((taker) => ({ taker, score: likeness(giver, taker, kinds, context) }))
      .filter(({ score }) => score > 0)
      .map(({ taker, score }) => ({ taker, score: score + (free.has(taker) ? 0.01 : 0) }));
    const best = scored.sort((one, other) => other.score - one.score)[0]?.taker;
    isGuess ||= scored.length > 1 || (candidates.length > 0 && nameOf(giver) === undefined && !best);
    if (!best) continue;
    partners.set(giver, best);
    free.delete(best);
  }
  return { partners, isGuess };
}

export const nameOf = ({ choices }: Shape): string | undefined =>
  choices.findLast(({ branch }) => branch.name !== undefined)?.branch.name;

export function haveSameBranches(one: Shape, other: Shape, { same }: Context): boolean {
  return (
    one.choices.length === other.choices.length &&
    one.choices.every(({ branch }, index) => {
      const twin = other.choices[index]?.branch;
      // A branch that holds a later choice is told by that choice.
      const isOuter =
        one.choices[index + 1]?.holder === branch && Object.keys(branch).every((key) => OUTER.includes(key));
      return (
        twin !== undefined && (same(branch, twin) || (isOuter && Object.keys(twin).every((key) => OUTER.includes(key))))
      );
    })
  );
}

const OUTER = ['name', 'oneOf', 'anyOf', 'discriminator', 'examples'];

function likeness(giver: Shape, taker: Shape, kinds: readonly Kind[], { same }: Context): number {
  const [these, those] = [declaredFields(giver), declaredFields(taker)];
  if (!kinds.includes('object') || these.size === 0 || those.size === 0) return 0.1;
  let shared = 0;
  for (const name of these) {
    if (!those.has(name)) continue;
    const [one, other] = [fieldSchema(giver, name), fieldSchema(taker, name)];
    shared += same(one, other) ? 1 : kindsOf(one).join() === kindsOf(other).join() ? 0.8 : 0.5;
  }
  return shared / new Set([...these, ...those]).size;
}
