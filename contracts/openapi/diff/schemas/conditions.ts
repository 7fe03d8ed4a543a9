import type { Schema } from '../../model.js';
import { ANYTHING } from '../../read/schemas.js';
import { quote, type Difference } from '../difference.js';
import { mapPair, roles, type Pair } from '../side.js';
import type { Step } from '../target.js';
import { compareLimits } from './bounds.js';
import type { Context, Link, Outcome } from './comparison.js';
import { fingerprint } from './fingerprint.js';
import { areDisjoint } from './overlap.js';
import { allOf, stated, type Shape } from './shapes.js';

export function undecided(keyword: string, schemas: Pair<readonly Schema[]>): Difference {
  const detail = `${keyword} ${fingerprint(schemas.before)} ${fingerprint(schemas.after)}`;
  return { rule: 'schema-undecided', text: `has a change in ${keyword} that could not be proven compatible`, detail };
}

/** What only one document demands. A demand that has a twin in the other is left out. */
function unmatched<T>({ before, after }: Pair<readonly T[]>, areTwins: (before: T, after: T) => boolean): Pair<T[]> {
  return {
    before: before.filter((one) => !after.some((other) => areTwins(one, other))),
    after: after.filter((other) => !before.some((one) => areTwins(one, other))),
  };
}

/** When demands only came or only went, the effect is plain. When both, the rules cannot weigh them. */
function compareOpaque(keyword: string, schemas: Pair<readonly Schema[]>): Difference[] {
  const { before, after } = schemas;
  if (before.length > 0 && after.length > 0) return [undecided(keyword, schemas)];
  const detail = keyword + fingerprint([...before, ...after]);
  if (after.length > 0) return [{ rule: 'constraint-added', text: `has a new ${keyword}`, detail }];
  return before.length > 0 ? [{ rule: 'constraint-removed', text: `lost its ${keyword}`, detail }] : [];
}

export function compareNots(shapes: Pair<Shape>, { side, same }: Context): Difference[] {
  const nots = unmatched(
    mapPair(shapes, (shape) => stated(shape, 'not')),
    same,
  );
  const { giver, taker } = roles(side, nots);
  if (taker.length > 0 && taker.every((not) => areDisjoint(roles(side, shapes).giver, not))) return [];
  return giver.length === 0 && taker.length > 0 ? [undecided('"not"', nots)] : compareOpaque('"not"', nots);
}

export function compareIfs(shapes: Pair<Shape>, { same }: Context): Outcome[] {
  const holders = mapPair(shapes, ({ members }) =>
    members.filter((member) => member.if && (member.then ?? member.else)),
  );
  const haveSameTest = (one: Schema, other: Schema): boolean => same(one.if ?? ANYTHING, other.if ?? ANYTHING);
  const links = holders.before.flatMap((holder) => {
    const twins = mapPair(holders, (list) => list.filter((other) => haveSameTest(holder, other)));
    if (twins.after.length === 0 || twins.before[0] !== holder) return [];
    const test = holders.before.length > 1 ? ` ${holders.before.indexOf(holder) + 1}` : '';
    return (['then', 'else'] as const).map((key) =>
      partial(
        { kind: 'condition', label: key + test },
        mapPair(twins, (members) => stated({ members }, key)),
      ),
    );
  });
  const others = mapPair(unmatched(holders, haveSameTest), (list) =>
    list.map((holder) => ({ if: holder.if, then: holder.then, else: holder.else })),
  );
  return [...compareOpaque('"if"', others), ...links];
}

export function compareContains(shapes: Pair<Shape>, { same }: Context): Outcome[] {
  const holders = unmatched<Schema>(
    mapPair(shapes, ({ members }) =>
      members.flatMap(({ contains, minContains, maxContains }) =>
        contains ? { contains, minContains, maxContains } : [],
      ),
    ),
    same,
  );
  const [[before, ...moreBefore], [after, ...moreAfter]] = [holders.before, holders.after];
  if (!before?.contains || !after?.contains || moreBefore.length + moreAfter.length > 0) {
    return compareOpaque('"contains"', holders);
  }
  // Under a maximum, a schema that matches more items can make an array invalid.
  const isCapped = (before.maxContains ?? after.maxContains) !== undefined;
  if (isCapped && !same(before.contains, after.contains)) return [undecided('"contains"', holders)];
  const limits = (read: (holder: Schema) => number): Pair<{ value: number; isExclusive: false }> =>
    mapPair({ before, after }, (holder) => ({ value: read(holder), isExclusive: false }));
  return [
    ...compareLimits(
      'minContains',
      limits(({ minContains = 1 }) => -minContains),
      -1,
    ),
    ...compareLimits(
      'maxContains',
      limits(({ maxContains = Infinity }) => maxContains),
      1,
    ),
    partial({ kind: 'inside', label: 'contains' }, { before: [before.contains], after: [after.contains] }),
  ];
}

export function compareDependents(shapes: Pair<Shape>): Outcome[] {
  const demands = mapPair(shapes, (shape) =>
    stated(shape, 'dependentRequired')
      .flatMap((map) => [...map])
      .flatMap(([name, others]) => others.map((other) => ({ name, other }))),
  );
  const { before, after } = unmatched(demands, (one, other) => one.name === other.name && one.other === other.other);
  const describe = (words: string, { name, other }: { name: string; other: string }): Omit<Difference, 'rule'> => ({
    text: `${words} ${quote(other)} along with ${quote(name)}`,
    detail: JSON.stringify([name, other]),
  });
  const maps = mapPair(shapes, (shape) => stated(shape, 'dependentSchemas'));
  const names = new Set([...maps.before, ...maps.after].flatMap((map) => [...map.keys()]));
  return [
    ...before.map((demand): Outcome => ({ rule: 'constraint-removed', ...describe('no longer requires', demand) })),
    ...after.map((demand): Outcome => ({ rule: 'constraint-added', ...describe('now requires', demand) })),
    ...[...names].flatMap((name) =>
      compareInner(
        { kind: 'condition', label: `dependentSchemas ${quote(name)}` },
        mapPair(maps, (list) => list.flatMap((map) => map.get(name) ?? [])),
      ),
    ),
  ];
}

export function compareInside(shapes: Pair<Shape>, keyword: 'propertyNames' | 'contentSchema'): Outcome[] {
  const schemas = mapPair(shapes, (shape) => stated(shape, keyword));
  return compareInner({ kind: 'inside', label: keyword }, schemas, keyword === 'propertyNames');
}

function compareInner(step: Step & { label: string }, schemas: Pair<readonly Schema[]>, isPartial = true): Outcome[] {
  if (schemas.before.length === 0 || schemas.after.length === 0) return compareOpaque(step.label, schemas);
  return [{ ...partial(step, schemas), isPartial }];
}

const partial = (step: Step, schemas: Pair<readonly Schema[]>): Link => ({
  ...mapPair(schemas, allOf),
  steps: [step],
  isPartial: true,
});

/** What `unevaluated…` covers also depends on which conditions and branches hold, which the other rules do not follow. */
export function compareEvaluation(
  shapes: Pair<Shape>,
  keyword: 'unevaluatedProperties' | 'unevaluatedItems',
  { side, same }: Context,
): Difference[] {
  if (stated(roles(side, shapes).taker, keyword).length === 0) return [];
  const dynamic = mapPair(shapes, ({ members }) =>
    members.flatMap(({ anyOf, contains, dependentSchemas, if: test, then, else: otherwise }): Schema[] =>
      (anyOf ?? contains ?? dependentSchemas ?? test)
        ? [{ anyOf, contains, dependentSchemas, if: test, then, else: otherwise }]
        : [],
    ),
  );
  const changed = unmatched(dynamic, same);
  const { giver } = roles(side, changed);
  return giver.length > 0 && stated(roles(side, shapes).giver, keyword).length > 0 ? [undecided(keyword, changed)] : [];
}
