import type { Schema } from '../model.js';

const MAX_ANCESTORS = 64;

/** A discriminator on a parent selects among the schemas that extend it, though no `$ref` leads from it to them. */
export function linkHeirs(named: readonly Schema[]): void {
  const heirs = new Map<Schema, Schema[]>();
  for (const schema of new Set(named)) {
    const ancestors = new Set(schema.allOf);
    for (const ancestor of ancestors) {
      if (ancestors.size < MAX_ANCESTORS) for (const parent of ancestor.allOf ?? []) ancestors.add(parent);
      if (!ancestor.discriminator || ancestor.oneOf || ancestor.anyOf) continue;
      if (!heirs.get(ancestor)?.push(schema)) heirs.set(ancestor, [schema]);
    }
  }
  for (const [{ discriminator }, schemas] of heirs) Object.assign(discriminator ?? {}, { heirs: schemas });
}
