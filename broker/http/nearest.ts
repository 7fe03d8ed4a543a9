import { distance } from 'fastest-levenshtein';

/** ` Did you mean "orders"?` when one of the names is close enough to be what was meant, and otherwise nothing. */
export function hintFor(mistyped: string, names: readonly string[]): string {
  const wanted = mistyped.toLowerCase();
  const [nearest] = names
    .map((name) => ({ name, lower: name.toLowerCase() }))
    .map(({ name, lower }) => ({ name, lower, edits: distance(wanted, lower) }))
    .filter(
      ({ lower, edits }) => edits <= Math.max(2, wanted.length / 3) || lower.includes(wanted) || wanted.includes(lower),
    )
    .sort((a, b) => a.edits - b.edits);
  return nearest === undefined ? '' : ` Did you mean "${nearest.name}"?`;
}
