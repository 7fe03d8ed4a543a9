import type { Schema } from '../../model.js';
import { quote } from '../difference.js';
import { mapPair, type Pair } from '../side.js';
import { under, type Context, type Outcome } from './comparison.js';
import { compareValues } from './enums.js';
import { taggedSchemas } from './parts.js';
import type { Shape } from './shapes.js';

/** The values of a discriminator are an enum, and each selects a schema. */
export function compareDiscriminators(shapes: Pair<readonly Shape[]>, { same }: Context): Outcome[] {
  const { before, after } = mapPair(shapes, holderOf);
  const [name, newName] = [before?.discriminator?.propertyName, after?.discriminator?.propertyName];
  if (!before || !after || name === undefined || newName === undefined) {
    if (name === newName) return [];
    const text = `${before ? 'lost its' : 'has a new'} discriminator ${quote(name ?? newName ?? '')}`;
    return [{ rule: 'discriminator-toggled', text, detail: text }];
  }
  if (name !== newName) {
    const detail = `from ${quote(name)} to ${quote(newName)}`;
    return [{ rule: 'discriminator-changed', text: `had its discriminator changed ${detail}`, detail }];
  }
  const tagged = mapPair({ before, after }, taggedSchemas);
  const tags = mapPair(tagged, (schemas) => [...schemas.keys()].map((tag) => JSON.stringify(tag)));
  const links = [...tagged.before].flatMap(([tag, schema]): Outcome[] => {
    const partner = tagged.after.get(tag);
    const isComparedAsBranch = (before.oneOf ?? before.anyOf)?.includes(schema) && schema.name === partner?.name;
    if (!partner || isComparedAsBranch || schema === before || same(schema, partner)) return [];
    const label = schema.name ?? tag;
    return [
      {
        before: schema,
        after: partner,
        steps: [{ kind: 'branch', label, tags: [[name, [tag]]], own: [], foreign: [] }],
      },
    ];
  });
  return [...under({ kind: 'field', name }, compareValues(tags, 'enum-value-removed', 'enum-value-added')), ...links];
}

/** A schema that extends the holder of a discriminator is one of its kinds, and has no kinds of its own. */
function holderOf(shapes: readonly Shape[]): Schema | undefined {
  for (const { members } of shapes) {
    for (const holder of members.filter((member) => member.discriminator)) {
      if (holder.oneOf ?? holder.anyOf) return holder;
      const kinds = new Set(taggedSchemas(holder).values());
      if (!members.some((member) => member !== holder && kinds.has(member))) return holder;
    }
  }
  return undefined;
}
