import type { Json } from '../../../json.js';
import type { Difference } from '../difference.js';
import { mapPair, roles, type Pair, type Side } from '../side.js';
import { stated, type Shape } from './shapes.js';

export type Measure = 'number' | 'string' | 'array' | 'object';

export interface Limit {
  readonly value: number;
  readonly isExclusive: boolean;
}

const KEYWORDS = {
  number: ['minimum', 'maximum'],
  string: ['minLength', 'maxLength'],
  array: ['minItems', 'maxItems'],
  object: ['minProperties', 'maxProperties'],
} as const;

/** A lower limit is negated, so that for both ends a smaller value is tighter. */
type End = -1 | 1;

export function limitOf(shape: Shape, measure: Measure, end: End, isWhole = !shape.kinds.includes('fraction')): Limit {
  const least = (values: number[]): number => values.reduce((low, value) => Math.min(low, end * value), Infinity);
  const inclusive = least(stated(shape, KEYWORDS[measure][end < 0 ? 0 : 1]));
  if (measure !== 'number') return { value: end < 0 ? Math.min(inclusive, 0) : inclusive, isExclusive: false };
  const exclusive = least(stated(shape, end < 0 ? 'exclusiveMinimum' : 'exclusiveMaximum'));
  if (isWhole && Number.isSafeInteger(Math.ceil(exclusive))) {
    return { value: Math.min(Math.floor(inclusive), Math.ceil(exclusive) - 1), isExclusive: false };
  }
  if (exclusive <= inclusive && exclusive < Infinity) return { value: exclusive, isExclusive: true };
  return { value: isWhole ? Math.floor(inclusive) : inclusive, isExclusive: false };
}

export function compareBounds(shapes: Pair<Shape>, measure: Measure, side: Side): Difference[] {
  const { giver, taker } = roles(side, shapes);
  const isWhole = !giver.kinds.includes('fraction');
  return ([-1, 1] as const).flatMap((end) => {
    const limits = mapPair(shapes, (shape) => limitOf(shape, measure, end, isWhole));
    const taken = limitOf(taker, measure, end, isWhole);
    const isKept = (value: Json): boolean => !isTighter(taken, { value: end * sizeOf(value), isExclusive: false });
    if (giver.values && isTighter(taken, roles(side, limits).giver) && [...giver.values.values()].every(isKept))
      return [];
    return compareLimits(KEYWORDS[measure][end < 0 ? 0 : 1], limits, end);
  });
}

export function compareLimits(keyword: string, { before, after }: Pair<Limit>, end: End): Difference[] {
  const tightened = isTighter(after, before);
  if (!tightened && !isTighter(before, after)) return [];
  const write = ({ value, isExclusive }: Limit): string =>
    value === Infinity ? 'none' : `${end * value}${isExclusive ? ' (exclusive)' : ''}`;
  const detail = `${keyword} changed from ${write(before)} to ${write(after)}`;
  return [{ rule: tightened ? 'bound-tightened' : 'bound-loosened', text: `had its ${detail}`, detail }];
}

const isTighter = (one: Limit, other: Limit): boolean =>
  one.value < other.value || (one.value === other.value && one.isExclusive && !other.isExclusive);

function sizeOf(value: Json): number {
  if (typeof value === 'number') return value;
  // JSON Schema counts code points.
  if (typeof value === 'string') return Array.from(value).length;
  return typeof value === 'object' && value !== null ? Object.keys(value).length : 0;
}
