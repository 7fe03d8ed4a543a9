import { pick, type Random } from '../../random.js';
import { partsOf } from '../check/shape.js';
import type { Schema } from '../model.js';
import { isAmong, type Constraints } from './constraints.js';

/** How often a value is made afresh. The later half of the attempts try what is less likely. */
export const ATTEMPTS = 12;

/** The first attempt takes the first branch that is neither null nor a way back up; later ones try the others. */
export function chooseBranches(
  schema: Schema,
  attempt: number,
  ancestors: readonly Schema[],
  random: Random,
): { parts: Constraints; tags: Map<string, string> } {
  const parts = new Set(partsOf(schema));
  const tags = new Map<string, string>();
  const add = (branch: Schema | undefined): void => (branch ? partsOf(branch) : []).forEach((part) => parts.add(part));
  for (const part of parts) {
    for (const branches of [part.oneOf, part.anyOf]) {
      if (!branches) continue;
      const plain = branches.find((branch) => branch.types?.join() !== 'null' && !isAmong(branch, ancestors));
      const chosen = branches.find((branch) => parts.has(branch));
      add(chosen ?? (attempt === 0 && plain ? plain : pick(branches, random)));
    }
    if (part.if && attempt % 2 === 1) add(part.else);
    else if (part.if) [part.if, part.then].forEach(add);
  }
  for (const { discriminator, oneOf, anyOf, name } of parts) {
    if (!discriminator) continue;
    const mapped = [...discriminator.mapping].find(([, target]) => parts.has(target))?.[0];
    const named = (oneOf ?? anyOf ?? discriminator.heirs)?.find((branch) => parts.has(branch))?.name ?? name;
    const isListed = [...parts].some(
      ({ properties }) => properties?.get(discriminator.propertyName)?.enum?.length === 1,
    );
    const tag = mapped ?? named;
    if (tag !== undefined && !isListed && attempt < ATTEMPTS / 2) tags.set(discriminator.propertyName, tag);
  }
  return { parts: [...parts], tags };
}
