import type { Schema } from '../../model.js';
import { mapPair, type Pair } from '../side.js';
import type { Outcome } from './comparison.js';
import { applying } from './field-schemas.js';
import { stated, type Shape } from './shapes.js';

export function compareItems(shapes: Pair<Shape>): Outcome[] {
  const tuples = [...stated(shapes.before, 'prefixItems'), ...stated(shapes.after, 'prefixItems')];
  const from = tuples.reduce((longest, { length }) => Math.max(longest, length), 0);
  const links = Array.from({ length: from + 1 }, (_, index): Outcome => ({
    ...mapPair(shapes, (shape) => itemSchema(shape, index)),
    steps: [index < from ? { kind: 'item', index } : { kind: 'items', from }],
  }));
  const { before, after } = mapPair(shapes, (shape) => stated(shape, 'uniqueItems').length > 0);
  if (before === after) return links;
  return [
    after
      ? { rule: 'constraint-added', text: 'must now have unique items', detail: 'uniqueItems' }
      : { rule: 'constraint-removed', text: 'need no longer have unique items', detail: 'uniqueItems' },
    ...links,
  ];
}

export function itemSchema(shape: Shape, index: number): Schema {
  return applying(shape, 'unevaluatedItems', ({ prefixItems, items }) => {
    const schema = prefixItems?.[index] ?? items;
    return schema ? [schema] : [];
  });
}
