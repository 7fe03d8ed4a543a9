import type { Schema } from '../../model.js';
import { limitOf, type Measure } from './bounds.js';
import { listedValues } from './enums.js';
import { declaredFields, fieldSchema } from './field-schemas.js';
import { itemSchema } from './items.js';
import { isNumeric, shapesOf, stated, type Kind, type Shape } from './shapes.js';

const MAX_DEPTH = 3;
const MAX_PAIRS = 64;

/** Whether it is certain that no value satisfies both. */
export function areDisjoint(shape: Shape, schema: Schema): boolean {
  const others = shapesOf(schema);
  return others !== 'too-many' && others.every((other) => !canMeet(shape, other, shape.kinds));
}

/** False only when it is certain that no value of these kinds has both shapes. */
export function canMeet(one: Shape, other: Shape, kinds: readonly Kind[], depth = 0): boolean {
  return kinds.some((kind) => {
    if (!one.kinds.includes(kind) || !other.kinds.includes(kind)) return false;
    const [these, those] = [listedValues(one, [kind]), listedValues(other, [kind])];
    if (these && those && new Set([...these, ...those]).size === these.length + those.length) return false;
    const measure = measureOf(kind);
    if (measure && (liesBelow(one, other, measure) || liesBelow(other, one, measure))) return false;
    if (depth === MAX_DEPTH) return true;
    if (kind === 'array' && [one, other].some((shape) => limitOf(shape, 'array', -1).value < 0)) {
      return schemasCanMeet(itemSchema(one, 0), itemSchema(other, 0), depth);
    }
    if (kind !== 'object') return true;
    const required = [...stated(one, 'required'), ...stated(other, 'required')].flat();
    return required.every((name) => schemasCanMeet(fieldSchema(one, name), fieldSchema(other, name), depth));
  });
}

function schemasCanMeet(one: Schema, other: Schema, depth: number): boolean {
  const [these, those] = [shapesOf(one), shapesOf(other)];
  if (one === other || these === 'too-many' || those === 'too-many') return true;
  if (these.length * those.length > MAX_PAIRS) return true;
  return these.some((shape) => those.some((partner) => canMeet(shape, partner, shape.kinds, depth + 1)));
}

/**
 * Whether values that are written for one shape can have the other too. An object is not taken to hold fields that
 * its own shape does not declare, and unlike patterns or formats are taken to be there to tell branches apart.
 */
export function straysInto(own: Shape, other: Shape, kinds: readonly Kind[]): boolean {
  if (!canMeet(own, other, kinds)) return false;
  if (!kinds.includes('object')) {
    const [mark, otherMark] = [own, other].map((shape) =>
      [...stated(shape, 'format'), ...stated(shape, 'pattern')].join(),
    );
    return mark === '' || otherMark === '' || mark === otherMark;
  }
  const declared = declaredFields(own);
  return stated(other, 'required')
    .flat()
    .every((name) => declared.has(name));
}

export function measureOf(kind: Kind): Measure | undefined {
  if (isNumeric(kind)) return 'number';
  return kind === 'string' || kind === 'array' || kind === 'object' ? kind : undefined;
}

function liesBelow(low: Shape, high: Shape, measure: Measure): boolean {
  const [top, bottom] = [limitOf(low, measure, 1), limitOf(high, measure, -1)];
  return top.value < -bottom.value || (top.value === -bottom.value && (top.isExclusive || bottom.isExclusive));
}
