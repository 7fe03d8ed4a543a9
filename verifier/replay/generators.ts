import type * as Generators from '../../contracts/pact/generators/generate.js';
import type { Part } from '../../contracts/pact/model.js';
import type { Attempt } from './attempt.js';

export const hasGenerators = ({ generators }: Part): boolean =>
  Object.values(generators).some((list) => list.length > 0);

/** Most pacts have no generators, so their code loads on first use. */
export const loadGenerators = (): Promise<typeof Generators> => import('../../contracts/pact/generators/generate.js');

export function contextOf({ stateValues }: Attempt): Generators.GeneratorContext {
  return { stateValues, now: new Date(), random: Math.random };
}
