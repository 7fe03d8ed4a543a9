import type { Schema } from '../../model.js';
import { partsOf } from './parts.js';

interface Twins {
  readonly one: Schema;
  readonly other: Schema;
  isSame: boolean;
  /** The pairs that hold this one, and so differ if it does. */
  readonly holders: Twins[];
}

/** Tells whether two schemas are written alike, at any depth. Each pair is looked at once, without recursion. */
export function sameness(): (one: Schema, other: Schema) => boolean {
  const known = new Map<Schema, Map<Schema, Twins>>();
  const pending: Twins[] = [];

  function twinsOf(one: Schema, other: Schema): Twins {
    let partners = known.get(one);
    if (!partners) known.set(one, (partners = new Map<Schema, Twins>()));
    let twins = partners.get(other);
    if (!twins) {
      partners.set(other, (twins = { one, other, isSame: true, holders: [] }));
      pending.push(twins);
    }
    return twins;
  }

  function mayBeSame(twins: Twins): boolean {
    const [one, other] = [partsOf(twins.one), partsOf(twins.other)];
    if (one.own !== other.own) return false;
    return one.inner.every((schema, index) => {
      const partner = other.inner[index] ?? {};
      if (areSameLeaves(schema, partner)) return true;
      const inner = twinsOf(schema, partner);
      inner.holders.push(twins);
      return inner.isSame;
    });
  }

  return (one, other) => {
    if (one === other || areSameLeaves(one, other)) return true;
    const asked = twinsOf(one, other);
    for (let twins = pending.pop(); twins; twins = pending.pop()) if (!mayBeSame(twins)) markDifferent(twins);
    return asked.isSame;
  };
}

function markDifferent(first: Twins): void {
  const pending = [first];
  for (let twins = pending.pop(); twins; twins = pending.pop()) {
    if (twins.isSame) for (const holder of twins.holders) pending.push(holder);
    twins.isSame = false;
  }
}

/** Most schemas are a type and perhaps a format. Settling those at once saves most of the time and memory. */
function areSameLeaves(one: Schema, other: Schema): boolean {
  return isLeaf(one) && isLeaf(other) && one.format === other.format && one.types?.join() === other.types?.join();
}

function isLeaf(schema: Schema): boolean {
  for (const key in schema) if (key !== 'types' && key !== 'format' && key !== 'examples' && key !== 'name') return false;
  return true;
}
