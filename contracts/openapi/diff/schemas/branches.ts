import type { Difference } from '../difference.js';
import { inOrder, mapPair, roles, type Pair } from '../side.js';
import { branchStep, labelOf } from './branch-step.js';
import { compareShapes } from './compare-shapes.js';
import { isLink, under, type Context, type Outcome } from './comparison.js';
import { areExclusive, compareExclusion } from './exclusion.js';
import { fingerprint } from './fingerprint.js';
import { pairShapes } from './pairing.js';
import type { Kind, Shape } from './shapes.js';

export interface Compared {
  readonly outcomes: readonly Outcome[];
  /** The outcomes may call a change breaking that is not, so a second opinion is worth its cost. */
  readonly isDoubtful: boolean;
}

/** Compares the ways in which two schemas allow one family of values. */
export function compareBranches(all: Pair<readonly Shape[]>, kinds: readonly Kind[], context: Context): Compared {
  const shapes = mapPair(all, (list) =>
    joinEnums(list.filter((shape) => kinds.some((kind) => shape.kinds.includes(kind)))),
  );
  const { giver: givers, taker: takers } = roles(context.side, shapes);
  if (givers.length === 0 || takers.length === 0) return { outcomes: [], isDoubtful: false };

  const { partners, isGuess } = pairShapes(givers, takers, kinds, context);
  const compared = [...partners].map(([giver, taker]) => {
    const pair = inOrder(context.side, giver, taker);
    const outcomes = [
      ...(kinds.includes('fraction') ? compareFractions(giver, taker, takers, context) : []),
      ...compareShapes(pair, kinds, context),
    ];
    return {
      shape: pair.before,
      outcomes: outcomes.filter((one) => !isLink(one) || !context.same(one.before, one.after)),
    };
  });
  const paired = new Set([...partners].flat());
  const exclusion = compareExclusion(partners, takers, kinds, context);
  const outcomes = [
    ...shapes.before.filter((shape) => !paired.has(shape)).map((shape) => lone('branch-removed', 'lost', shape)),
    ...shapes.after.filter((shape) => !paired.has(shape)).map((shape) => lone('branch-added', 'gained', shape)),
    ...exclusion,
    ...byBranch(compared, shapes.before, context),
  ];
  return { outcomes, isDoubtful: isGuess || exclusion.length > 0 };
}

function lone(rule: 'branch-removed' | 'branch-added', verb: string, shape: Shape): Difference {
  const label = labelOf(shape);
  const detail = fingerprint(shape.choices.slice(-1).map(({ branch }) => branch));
  return {
    rule,
    text: `${verb} ${label.startsWith('branch ') ? label : `the branch ${label}`}`,
    detail: label + detail,
  };
}

/** Types are compared over all branches together, which misses fractions that only another branch takes. */
function compareFractions(giver: Shape, taker: Shape, takers: readonly Shape[], { side }: Context): Difference[] {
  const hasFractions = ({ kinds }: Shape): boolean => kinds.includes('fraction');
  if (!hasFractions(giver) || hasFractions(taker) || !takers.some(hasFractions)) return [];
  return side === 'request'
    ? [{ rule: 'type-narrowed', text: 'changed type from number to integer' }]
    : [{ rule: 'type-widened', text: 'changed type from integer to number' }];
}

/** What is found in every branch belongs to none. */
function byBranch(
  compared: readonly { shape: Shape; outcomes: Outcome[] }[],
  siblings: readonly Shape[],
  context: Context,
): Outcome[] {
  if (siblings.length === 1) return compared.flatMap(({ outcomes }) => outcomes);
  const numbers = new Map<object, number>();
  const numberOf = (schema: object): number => numbers.get(schema) ?? numbers.set(schema, numbers.size).size - 1;
  const keyOf = (outcome: Outcome): string =>
    JSON.stringify(isLink(outcome) ? [outcome.steps, numberOf(outcome.before), numberOf(outcome.after)] : outcome);
  const keys = compared.map(({ outcomes }) => new Set(outcomes.map(keyOf)));
  const isShared = (outcome: Outcome): boolean => {
    const key = keyOf(outcome);
    return compared.length >= siblings.length && keys.every((found) => found.has(key));
  };
  return [
    ...(compared[0]?.outcomes.filter(isShared) ?? []),
    ...compared.flatMap(({ shape, outcomes }) => {
      const own = outcomes.filter((outcome) => !isShared(outcome));
      return own.length > 0 ? under(branchStep(shape, siblings, context), own) : [];
    }),
  ];
}

const LISTING = new Set(['name', 'types', 'enum', 'examples', 'deprecated', 'default', 'oneOf', 'anyOf', 'allOf']);

/** Branches that only list values, as in a `oneOf` of `const`, are one enum. */
function joinEnums(shapes: readonly Shape[]): readonly Shape[] {
  if (shapes.length < 2) return shapes;
  const isShared = (member: object): boolean =>
    shapes.every(({ members }) => members.some((other) => other === member));
  const lists = shapes.filter(
    ({ values, members }) =>
      values && members.every((member) => Object.keys(member).every((key) => LISTING.has(key)) || isShared(member)),
  );
  const [first] = lists;
  if (!first || lists.length < shapes.length) return shapes;
  const entries = lists.flatMap(({ values }) => [...(values ?? [])]);
  const values = new Map(entries);
  if (values.size < entries.length && lists.some((one) => lists.some((other) => areExclusive(one, other))))
    return shapes;
  return [{ members: first.members, choices: [], kinds: [...new Set(lists.flatMap(({ kinds }) => kinds))], values }];
}
