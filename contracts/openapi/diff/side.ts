/**
 * `request` is what the consumer sends and `response` is what it receives, so a webhook's request is on the response
 * side. Consumers were built on the old document: they give what it accepted, and take what it allowed.
 */
export type Side = 'request' | 'response';

export interface Pair<T> {
  readonly before: T;
  readonly after: T;
}

/** The direction rule: whatever the giver may send, the taker must accept. */
export function roles<T>(side: Side, { before, after }: Pair<T>): { giver: T; taker: T } {
  return side === 'request' ? { giver: before, taker: after } : { giver: after, taker: before };
}

/** The inverse of `roles`. */
export function inOrder<T>(side: Side, giver: T, taker: T): Pair<T> {
  return side === 'request' ? { before: giver, after: taker } : { before: taker, after: giver };
}

export const mapPair = <T, U>({ before, after }: Pair<T>, map: (item: T) => U): Pair<U> => ({
  before: map(before),
  after: map(after),
});

export const opposite = (side: Side): Side => (side === 'request' ? 'response' : 'request');
