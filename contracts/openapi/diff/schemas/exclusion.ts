import type { Difference } from '../difference.js';
import { labelOf } from './branch-step.js';
import type { Context } from './comparison.js';
import { fingerprint } from './fingerprint.js';
import { canMeet, straysInto } from './overlap.js';
import { haveSameBranches } from './pairing.js';
import type { Kind, Shape } from './shapes.js';

/** A `oneOf` refuses a value that matches two branches, so it is not enough that the taker has a branch for each value. */
export function compareExclusion(
  partners: ReadonlyMap<Shape, Shape>,
  takers: readonly Shape[],
  kinds: readonly Kind[],
  context: Context,
): Difference[] {
  const givers = [...partners.keys()];
  const giverOf = new Map([...partners].map(([giver, taker]) => [taker, giver]));
  const changed = takers.filter((taker) => !givers.some((giver) => haveSameBranches(giver, taker, context)));
  let isLoose: boolean | undefined;
  let doubt: Difference | undefined;
  for (const [giver, home] of partners) {
    for (const rival of takers) {
      if (!areExclusive(home, rival)) continue;
      const twin = giverOf.get(rival);
      const wasExcluded = twin !== undefined && areExclusive(giver, twin);
      if (wasExcluded && haveSameBranches(twin, rival, context)) continue;
      if (!canMeet(giver, rival, kinds) || !canMeet(home, rival, kinds)) continue;
      const branches = `${labelOf(home)} and ${labelOf(rival)}`;
      const detail = (): string => fingerprint([home, rival, ...changed].flatMap(({ choices }) => choices.map(({ branch }) => branch)));
      // A document whose branches already match each other's values can only mean `oneOf` as `anyOf`.
      isLoose ??= givers.some((one) => givers.some((other) => areExclusive(one, other) && swallows(one, other, kinds)));
      const isTagged = rival.choices.some(({ holder }) => holder.discriminator);
      if (!isLoose && !isTagged && straysInto(giver, rival, kinds)) {
        const when = context.side === 'request' ? 'now' : 'formerly';
        return [{ rule: 'branches-overlap', text: `has values that ${when} match both ${branches} of its oneOf`, detail: detail() }];
      }
      doubt ??= { rule: 'branches-may-overlap', text: `has values that may match both ${branches} of its oneOf`, detail: detail() };
    }
  }
  return doubt ? [doubt] : [];
}

const swallows = (one: Shape, other: Shape, kinds: readonly Kind[]): boolean =>
  kinds.includes('object') && straysInto(one, other, kinds);

export const areExclusive = (one: Shape, other: Shape): boolean =>
  one.choices.some(
    ({ holder, keyword, index }) =>
      keyword === 'oneOf' &&
      other.choices.some((choice) => choice.holder === holder && choice.keyword === keyword && choice.index !== index),
  );
