import type { Difference } from '../difference.js';
import { inOrder, mapPair, roles, type Pair } from '../side.js';
import type { Mode } from './comparison.js';
import { KINDS, type Kind, type Shape } from './shapes.js';

export function compareTypes(shapes: Pair<readonly Shape[]>, { side, medium }: Mode): Difference[] {
  const kinds = mapPair(shapes, (list) => KINDS.filter((kind) => list.some((shape) => shape.kinds.includes(kind))));
  const { giver, taker } = roles(side, kinds);
  // Where values travel as text, whoever takes any string takes numbers and booleans too.
  const takesText = medium !== 'json' && roles(side, shapes).taker.some(takesAnyString);
  const { before, after } = inOrder(side, giver, takesText ? [...taker, ...SCALARS] : taker);
  const lost = before.filter((kind) => !after.includes(kind));
  const gained = after.filter((kind) => !before.includes(kind));
  if (kinds.before.join() === kinds.after.join() || lost.length + gained.length === 0) return [];

  const detail = `from ${nameOf(kinds.before)} to ${nameOf(kinds.after)}`;
  if (lost.length + gained.length === 1 && before.length > 0 && after.length > 0) {
    if (lost[0] === 'null') return [{ rule: 'became-not-nullable', text: 'may no longer be null' }];
    if (gained[0] === 'null') return [{ rule: 'became-nullable', text: 'may now be null' }];
  }
  const rule = lost.length === 0 ? 'type-widened' : gained.length === 0 ? 'type-narrowed' : 'type-changed';
  if (after.length === 0) return [{ rule, text: 'is no longer allowed', detail }];
  return [{ rule, text: before.length === 0 ? 'is now allowed' : `changed type ${detail}`, detail }];
}

const SCALARS: readonly Kind[] = ['integer', 'fraction', 'boolean'];
// prettier-ignore
const STRING_KEYWORDS = [
  'enum', 'minLength', 'maxLength', 'pattern', 'format', 'contentEncoding', 'contentSchema', 'not', 'if', 'oneOf',
] as const;

const takesAnyString = ({ kinds, members }: Shape): boolean =>
  kinds.includes('string') && members.every((member) => STRING_KEYWORDS.every((key) => member[key] === undefined));

function nameOf(kinds: readonly Kind[]): string {
  if (kinds.length === KINDS.length) return 'any';
  const names = kinds
    .filter((kind) => kind !== 'integer' || !kinds.includes('fraction'))
    .map((kind) => (kind === 'fraction' ? 'number' : kind));
  return names.join(' or ') || 'none';
}
