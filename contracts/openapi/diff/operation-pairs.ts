import type { Operation } from '../model.js';
import type { Pair } from './side.js';

/** The name of a path parameter is not on the wire. */
export const blankTemplate = (path: string): string => path.replace(/\{[^{}]*\}/g, '{}');

type Keys = (operation: Operation) => string[];

const AS_WRITTEN: Keys = ({ path }) => [path];

/** From the surest to the loosest. A prefix may move between the base path and the template without a change. */
const ENDPOINT_KEYS: readonly Keys[] = [
  ({ basePaths, path }) => basePaths.map((base) => `${base} ${path}`),
  ({ basePaths, path }) => basePaths.map((base) => blankTemplate(base + path)),
  ({ path }) => [blankTemplate(path)],
];

export function pairOperations(
  lists: Pair<readonly Operation[]>,
  areEndpoints: boolean,
): { pairs: Pair<Operation>[]; removed: Operation[]; added: Operation[] } {
  const partners = new Map<Operation, Operation>();
  const free = new Set(lists.after);
  for (const pathsOf of areEndpoints ? ENDPOINT_KEYS : [AS_WRITTEN]) {
    const keysOf: Keys = (operation) => pathsOf(operation).map((path) => `${operation.method} ${path}`);
    const index = new Map<string, Operation[]>();
    for (const after of free) for (const key of keysOf(after)) index.set(key, [...(index.get(key) ?? []), after]);
    for (const before of lists.before.filter((operation) => !partners.has(operation))) {
      const after = keysOf(before)
        .flatMap((key) => index.get(key) ?? [])
        .find((operation) => free.has(operation));
      if (!after) continue;
      partners.set(before, after);
      free.delete(after);
    }
  }
  return {
    pairs: lists.before.flatMap((before) => {
      const after = partners.get(before);
      return after ? { before, after } : [];
    }),
    removed: lists.before.filter((before) => !partners.has(before)),
    added: [...free],
  };
}
