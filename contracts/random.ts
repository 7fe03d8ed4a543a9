import { createHash } from 'node:crypto';

/** Gives numbers from 0 up to 1, as `Math.random` does. */
export type Random = () => number;

/** The same seed gives the same numbers, on every machine. This is the Mulberry32 generator. */
export function seededRandom(seed: string): Random {
  let state = createHash('sha256').update(seed).digest().readInt32LE();
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** Both ends are included. */
export const integerBetween = (least: number, most: number, random: Random): number =>
  least + Math.floor(random() * (most - least + 1));

export const pick = <T>(items: ArrayLike<T>, random: Random): T | undefined =>
  items[Math.floor(random() * items.length)];

export const randomText = (alphabet: string, length: number, random: Random): string =>
  Array.from({ length }, () => pick(alphabet, random)).join('');

/** Version 4. */
export function randomUuid(random: Random): string {
  const hex = (length: number): string => randomText('0123456789abcdef', length, random);
  return `${hex(8)}-${hex(4)}-4${hex(3)}-${randomText('89ab', 1, random)}${hex(3)}-${hex(12)}`;
}
