import { canonicalJson } from '../../../json.js';
import type { Schema } from '../../model.js';
import { compareLifecycle, shorten, type Difference } from '../difference.js';
import { mapPair, type Pair } from '../side.js';
import { compareBranches, type Compared } from './branches.js';
import { compareMisplaced } from './compare-shapes.js';
import type { Context } from './comparison.js';
import { undecided } from './conditions.js';
import { compareDiscriminators } from './discriminators.js';
import { shapesOf, stated, type Kind, type Shape } from './shapes.js';
import { compareTypes } from './types.js';

/** Values of one family are limited by the same keywords. */
const FAMILIES: readonly (readonly Kind[])[] = [
  ['object'],
  ['array'],
  ['string'],
  ['integer', 'fraction'],
  ['boolean'],
  ['null'],
];

/** Compares two schemas one level deep. The schemas inside them come back as links. */
export function compareSchemas(schemas: Pair<Schema>, context: Context): Compared {
  const { before, after } = mapPair(schemas, shapesOf);
  if (before === 'too-many' || after === 'too-many') return giveUp(schemas);
  context.spend([...before, ...after].reduce((sum, { members }) => sum + members.length, 0));
  const shapes = { before, after };
  const families = FAMILIES.map((kinds) => compareBranches(shapes, kinds, context));
  const outcomes = [
    ...compareTypes(shapes, context),
    ...families.flatMap((family) => family.outcomes),
    ...compareMisplaced(shapes, context),
    ...compareDiscriminators(shapes, context),
    ...compareAnnotations(shapes),
  ];
  const isUndecided = outcomes.some((outcome) => 'rule' in outcome && outcome.rule === 'schema-undecided');
  return { outcomes, isDoubtful: isUndecided || families.some((family) => family.isDoubtful) };
}

export const giveUp = (schemas: Pair<Schema>): Compared => ({
  outcomes: [
    undecided(
      'its schema',
      mapPair(schemas, (schema) => [schema]),
    ),
  ],
  isDoubtful: false,
});

function compareAnnotations(shapes: Pair<readonly Shape[]>): Difference[] {
  const shared = mapPair(shapes, (list) => {
    const [first, ...others] = list.filter(({ kinds }) => kinds.join() !== 'null');
    return {
      members: first?.members.filter((member) => others.every(({ members }) => members.includes(member))) ?? [],
    };
  });
  const lifecycle = compareLifecycle(
    mapPair(shared, (shape) => ({ deprecated: stated(shape, 'deprecated')[0], sunset: stated(shape, 'sunset')[0] })),
  );
  const { before, after } = mapPair(
    shared,
    (shape) => stated(shape, 'default').map((value) => canonicalJson(value))[0] ?? 'none',
  );
  if (before === after) return lifecycle;
  const text = `had its default changed from ${shorten(before)} to ${shorten(after)}`;
  return [...lifecycle, { rule: 'default-changed', text, detail: `${before} ${after}` }];
}
