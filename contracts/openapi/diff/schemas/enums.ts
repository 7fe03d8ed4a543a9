import { canonicalJson, type Json } from '../../../json.js';
import { shorten, type Difference } from '../difference.js';
import type { SidedRuleName } from '../rules.js';
import { mapPair, type Pair } from '../side.js';
import { kindOf, stated, type Kind, type Shape } from './shapes.js';

/** The values of these kinds that a shape lists, as canonical text. Undefined when it allows any. */
export function listedValues({ values }: Shape, kinds: readonly Kind[]): string[] | undefined {
  if (values) return [...values].filter(([, value]) => kinds.includes(kindOf(value))).map(([text]) => text);
  if (kinds.includes('boolean')) return ['false', 'true'];
  return kinds.includes('null') ? ['null'] : undefined;
}

export function compareEnums(shapes: Pair<Shape>, kinds: readonly Kind[]): Difference[] {
  const { before, after } = mapPair(shapes, (shape) => listedValues(shape, kinds)?.sort());
  if (!before) return after ? [listing('enum-added', 'is now limited to', after)] : [];
  if (!after) return [listing('enum-removed', 'is no longer limited to', before)];
  const kept = new Set(after);
  if (before.length > 0 && after.length > 0 && !before.some((value) => kept.has(value))) {
    const text = `changed from ${shorten(before.join(', '))} to ${shorten(after.join(', '))}`;
    return [{ rule: 'enum-replaced', text, detail: `${before.join()} to ${after.join()}` }];
  }
  return compareValues({ before, after }, 'enum-value-removed', 'enum-value-added');
}

export function compareKnownValues(shapes: Pair<Shape>): Difference[] {
  const { before, after } = mapPair(shapes, (shape) => stated(shape, 'extensibleEnum')[0]?.map(textOf));
  return before && after ? compareValues({ before, after }, 'known-value-removed', 'known-value-added') : [];
}

export function compareValues(
  values: Pair<readonly string[]>,
  removed: SidedRuleName,
  added: SidedRuleName,
): Difference[] {
  const { before, after } = mapPair(values, (list) => new Set(list));
  return [
    ...[...before].filter((value) => !after.has(value)).map((value) => listing(removed, 'may no longer be', [value])),
    ...[...after].filter((value) => !before.has(value)).map((value) => listing(added, 'may now be', [value])),
  ];
}

const textOf = (value: Json): string => canonicalJson(value);

const listing = (rule: SidedRuleName, words: string, values: readonly string[]): Difference => ({
  rule,
  text: `${words} ${shorten(values.join(', '))}`,
  detail: values.join(),
});
