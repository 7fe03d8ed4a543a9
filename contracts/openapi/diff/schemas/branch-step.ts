import type { Json } from '../../../json.js';

import type { Branch } from '../target.js';
import type { Context } from './comparison.js';
import { declaredFields, fieldSchema } from './field-schemas.js';
import { nameOf } from './pairing.js';
import { taggedSchemas } from './parts.js';
import { shapesOf, type Shape } from './shapes.js';

export const labelOf = (shape: Shape): string =>
  nameOf(shape) ?? `branch ${shape.choices.map(({ index }) => index + 1).join('.') || 1}`;

/** Says how to tell an example of this shape from one of its siblings. */
export function branchStep(shape: Shape, siblings: readonly Shape[], { side, spend }: Context): Branch {
  const declared = declaredFields(shape);
  const others = siblings.filter((sibling) => sibling !== shape).map(declaredFields);
  spend(others.reduce((sum, { size }) => sum + size + declared.size, 0));
  const tags = new Map<string, Json[]>();
  for (const { holder, branch } of shape.choices) {
    if (!holder.discriminator) continue;
    const values = [...taggedSchemas(holder)].filter(([, schema]) => schema === branch).map(([tag]) => tag);
    if (values.length > 0) tags.set(holder.discriminator.propertyName, values);
  }
  for (const name of declared) {
    const values = listedIn(shape, name);
    const differs = (sibling: Shape): boolean =>
      listedIn(sibling, name)?.some((value) => !values?.includes(value)) ?? false;
    if (values && siblings.some(differs)) tags.set(name, values);
  }
  // A pact's response has only fields of its one branch, so a field that a sibling shares does not outweigh a foreign one.
  const isStrict = side === 'response' && shape.choices.every(({ keyword }) => keyword === 'oneOf');
  return {
    kind: 'branch',
    label: labelOf(shape),
    tags: [...tags],
    own: [...declared].filter((name) => others[isStrict ? 'every' : 'some']((fields) => !fields.has(name))),
    foreign: [...new Set(others.flatMap((fields) => [...fields]))].filter((name) => !declared.has(name)),
  };
}

function listedIn(shape: Shape, name: string): Json[] | undefined {
  const shapes = shapesOf(fieldSchema(shape, name));
  if (shapes === 'too-many' || shapes.some(({ values }) => !values)) return undefined;
  const values = shapes.flatMap((field) => [...(field.values?.values() ?? [])]);
  return values.every((value) => typeof value !== 'object') ? values : undefined;
}
