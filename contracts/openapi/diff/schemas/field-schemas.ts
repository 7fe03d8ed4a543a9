import { isFlagged } from '../../check/shape.js';
import type { Schema } from '../../model.js';
import { memoize } from '../../../pact/memoize.js';
import type { Side } from '../side.js';
import { allOf, conjuncts, stated, type Shape } from './shapes.js';

export function declaredFields(shape: Pick<Shape, 'members'>): Set<string> {
  const names = new Set<string>();
  for (const { properties } of shape.members) for (const name of properties?.keys() ?? []) names.add(name);
  for (const name of stated(shape, 'required').flat()) names.add(name);
  return names;
}

/** All that a shape asks of the field with this name, whether it declares it or not. */
export function fieldSchema(shape: Shape, name: string): Schema {
  return applying(shape, 'unevaluatedProperties', ({ properties, patternProperties, additionalProperties }) => {
    const own = properties?.get(name);
    const schemas = own ? [own] : [];
    for (const [pattern, schema] of patternProperties ?? []) if (regExpOf(pattern).test(name)) schemas.push(schema);
    return schemas.length === 0 && additionalProperties ? [additionalProperties] : schemas;
  });
}

/** Joins what each member asks of one field or item, and `unevaluated…` where nothing under its holder asks. */
export function applying(
  shape: Shape,
  unevaluated: 'unevaluatedProperties' | 'unevaluatedItems',
  askedBy: (member: Schema) => Schema[],
): Schema {
  const schemas = shape.members.flatMap(askedBy);
  for (const holder of shape.members) {
    const rest = holder[unevaluated];
    if (!rest) continue;
    const evaluates = (member: Schema): boolean =>
      askedBy(member).length > 0 || (member !== holder && member[unevaluated] !== undefined);
    if (!membersUnder(holder, shape).some(evaluates)) schemas.push(rest);
  }
  return allOf(schemas);
}

function membersUnder(holder: Schema, { choices }: Shape): Schema[] {
  let members = conjuncts([holder]);
  for (const choice of choices) if (members.includes(choice.holder)) members = conjuncts([...members, choice.branch]);
  return members;
}

/** `readOnly` leaves a field out of requests, and `writeOnly` out of responses. */
export function isLeftOut(field: Schema, side: Side): boolean {
  return isFlagged(field, side === 'request' ? 'readOnly' : 'writeOnly');
}

/** A pattern that JavaScript cannot read matches no name. It is still compared with its counterpart. */
export const regExpOf = memoize((pattern: string): RegExp => {
  for (const flags of ['u', '']) {
    try {
      return new RegExp(pattern, flags);
    } catch {
      continue;
    }
  }
  return /(?!)/;
});
