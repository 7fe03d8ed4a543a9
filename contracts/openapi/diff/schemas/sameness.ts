import type { Schema } from '../../model.js';
import { keywordsOf, schemasUnder, textUnder } from './parts.js';

export type Same = (one: Schema, other: Schema) => boolean;

interface Twins {
  readonly one: Schema;
  readonly other: Schema;
  isSame: boolean;
  /** The pairs that hold this one, and so differ if it does. */
  readonly holders: Twins[];
}

/** Tells whether two schemas are written alike, at any depth. Each pair is looked at once, without recursion. */
export function sameness(): Same {
  // Nearly every schema meets one partner only, which then needs no map of its own.
  const firsts = new Map<Schema, Twins>();
  const others = new Map<Schema, Map<Schema, Twins>>();
  const pending: Twins[] = [];

  function twinsOf(one: Schema, other: Schema): Twins {
    const first = firsts.get(one);
    const known = first?.other === other ? first : others.get(one)?.get(other);
    if (known) return known;
    const twins = { one, other, isSame: true, holders: [] };
    if (first) others.set(one, (others.get(one) ?? new Map<Schema, Twins>()).set(other, twins));
    else firsts.set(one, twins);
    pending.push(twins);
    return twins;
  }

  function mayBeSame(one: Schema, other: Schema | undefined, holder?: Twins): boolean {
    if (!other) return false;
    if (one === other) return true;
    if (isLeaf(one) && isLeaf(other)) return haveSameKeywords(one, other, () => true);
    const twins = twinsOf(one, other);
    if (holder) twins.holders.push(holder);
    return twins.isSame;
  }

  return (one, other) => {
    if (!mayBeSame(one, other)) return false;
    if (pending.length === 0) return true;
    for (let twins = pending.pop(); twins; twins = pending.pop()) {
      const holder = twins;
      if (!haveSameKeywords(twins.one, twins.other, (inner, partner) => mayBeSame(inner, partner, holder)))
        markDifferent(twins);
    }
    return mayBeSame(one, other);
  };
}

function haveSameKeywords(
  one: Schema,
  other: Schema,
  mayBeSame: (one: Schema, other: Schema | undefined) => boolean,
): boolean {
  const keywords = keywordsOf(one);
  if (keywords.length !== keywordsOf(other).length) return false;
  return keywords.every((key) => {
    if (other[key] === undefined) return false;
    if (key === 'properties' && one.properties?.size === other.properties?.size) {
      for (const [name, field] of one.properties ?? [])
        if (!mayBeSame(field, other.properties?.get(name))) return false;
      return true;
    }
    if (one[key] === other[key] && key !== 'discriminator') return true;
    if (textUnder(one, key) !== textUnder(other, key)) return false;
    const partners = schemasUnder(other, key);
    return schemasUnder(one, key).every((inner, index) => mayBeSame(inner, partners[index]));
  });
}

function markDifferent(first: Twins): void {
  const pending = [first];
  for (let twins = pending.pop(); twins; twins = pending.pop()) {
    if (twins.isSame) for (const holder of twins.holders) pending.push(holder);
    twins.isSame = false;
  }
}

/** Most schemas are a type and perhaps a format. Comparing those on the spot saves most of the time and memory. */
function isLeaf(schema: Schema): boolean {
  for (const key in schema) if (key !== 'types' && key !== 'format' && key !== 'examples') return false;
  return true;
}
