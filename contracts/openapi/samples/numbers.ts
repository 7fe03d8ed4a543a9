import { integerBetween, type Random } from '../../random.js';
import { greatest, least, type Constraints } from './constraints.js';

/** From 1 to 100 where the bounds allow it, and otherwise near them. */
export function sampleNumber(parts: Constraints, isInteger: boolean, random: Random): number {
  const [above, below] = [greatest(parts, 'exclusiveMinimum', -Infinity), least(parts, 'exclusiveMaximum')];
  const low = Math.max(greatest(parts, 'minimum', -Infinity), above);
  const high = Math.min(least(parts, 'maximum'), below);
  const stated = [...new Set(parts.flatMap(({ multipleOf }) => multipleOf ?? []))].filter((step) => step > 0);
  const unit = stated.reduce((product, step) => product * step, 1);
  const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-9;
  const wholeStep =
    unit * (Array.from({ length: 1000 }, (_, at) => at + 1).find((times) => isWhole(times * unit)) ?? 1);
  const step = isInteger ? Math.round(wholeStep) || 1 : stated.length > 0 ? unit : 0.25;

  const first = low === above ? Math.floor(low / step) + 1 : Math.ceil(low / step);
  const last = high === below ? Math.ceil(high / step) - 1 : Math.floor(high / step);
  if (first > last) return (low + high) / 2;
  const span = Math.max(Math.floor(99 / step), 10);
  const start = Math.max(first, Math.min(Math.ceil(1 / step), last - span));
  // Rounding drops the noise of binary fractions, as in 3 × 0.1.
  const value = integerBetween(start, Math.min(last, start + span), random) * step;
  return Number.isInteger(value) ? value + 0 : Number(value.toPrecision(14));
}
