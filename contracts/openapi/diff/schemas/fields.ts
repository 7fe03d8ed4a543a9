import type { Schema } from '../../model.js';
import { ANYTHING } from '../../read/schemas.js';
import { comparePresence, type Difference } from '../difference.js';
import { inOrder, mapPair, roles, type Pair } from '../side.js';
import { under, type Context, type Link, type Outcome } from './comparison.js';
import { applying, declaredFields, fieldSchema, isLeftOut } from './field-schemas.js';
import { conjuncts, kindsOf, stated, type Shape } from './shapes.js';

interface Field {
  readonly schema: Schema;
  readonly required: boolean;
  readonly isDeclared: boolean;
  readonly isLeftOut: boolean;
}

export function compareFields(shapes: Pair<Shape>, context: Context): Outcome[] {
  const declared = mapPair(shapes, declaredFields);
  const required = mapPair(shapes, (shape) => new Set(stated(shape, 'required').flat()));
  const names = [...new Set([...declared.before, ...declared.after])];
  context.spend(names.length * (shapes.before.members.length + shapes.after.members.length));
  const conditional = conditionalFields(roles(context.side, shapes).giver);
  const outcomes = names.flatMap((name) => {
    const fields = mapPair({ before: 'before', after: 'after' } as const, (when): Field => {
      const schema = fieldSchema(shapes[when], name);
      const isDeclared = context.isPartial || declared[when].has(name) || conditional.has(name);
      return { schema, required: required[when].has(name), isDeclared, isLeftOut: isLeftOut(schema, context.side) };
    });
    return under({ kind: 'field', name }, compareField(fields, context));
  });
  return [...outcomes, ...compareOtherFields(shapes, names, context)];
}

function compareField(fields: Pair<Field>, { side, same }: Context): Outcome[] {
  const schemas = mapPair(fields, ({ schema }) => schema);
  const link: Link[] = same(schemas.before, schemas.after) ? [] : [{ ...schemas, steps: [] }];
  const isPresent = (field: Field): boolean => field.isDeclared && !field.isLeftOut;
  if (isPresent(fields.before) && isPresent(fields.after)) return [...comparePresence(fields), ...link];

  const present = mapPair(fields, (field) =>
    isPresent(field) && (field.required || kindsOf(field.schema).length > 0)
      ? { ...field, sunset: sunsetOf(field.schema) }
      : undefined,
  );
  const presence = comparePresence(present);
  if (fields.after.isLeftOut) {
    return presence.map((gone) => ({ ...gone, text: `is now ${side === 'request' ? 'read-only' : 'write-only'}` }));
  }
  if (fields.before.isLeftOut) return presence;
  // Nobody is taken to send a field that the document does not speak of, but `additionalProperties` does speak of it.
  const undeclared = fields.before.isDeclared ? schemas.after : schemas.before;
  if (same(undeclared, ANYTHING)) return presence.length > 0 ? presence : link;
  if (kindsOf(undeclared).length > 0) return [...presence, ...link];
  if (!present.after) return presence.length > 0 ? presence : link;
  const text = 'was added to an object that allowed no other fields';
  const extended: Difference = { rule: 'closed-object-extended', text };
  return side === 'response' ? [extended] : presence;
}

const sunsetOf = (schema: Schema): string | undefined => stated({ members: conjuncts([schema]) }, 'sunset')[0];

/** Fields that are declared only under a condition. */
function conditionalFields(shape: Shape): Set<string> {
  const dependents = stated(shape, 'dependentSchemas').flatMap((schemas) => [...schemas.values()]);
  const conditions = [...stated(shape, 'if'), ...stated(shape, 'then'), ...stated(shape, 'else'), ...dependents];
  return declaredFields({ members: conjuncts(conditions) });
}

function compareOtherFields(shapes: Pair<Shape>, except: readonly string[], { side }: Context): Link[] {
  const { giver, taker } = roles(side, shapes);
  const patterns = [giver, taker].flatMap((shape) =>
    stated(shape, 'patternProperties').flatMap((map) => [...map.keys()]),
  );
  return [undefined, ...new Set(patterns)].map((pattern) => {
    const askedBy = (member: Schema): Schema[] => {
      const schema =
        (pattern === undefined ? undefined : member.patternProperties?.get(pattern)) ?? member.additionalProperties;
      return schema ? [schema] : [];
    };
    const [given, taken] = [giver, taker].map((shape) => applying(shape, 'unevaluatedProperties', askedBy));
    const rivals = pattern === undefined ? [] : rivalSchemas(giver, pattern);
    const widest = rivals.length > 0 ? { anyOf: [given ?? ANYTHING, ...rivals] } : given;
    return {
      ...inOrder(side, widest ?? ANYTHING, taken ?? ANYTHING),
      steps: [{ kind: 'other-fields', except, pattern }],
    };
  });
}

/** A name that matches a pattern which the giver lacks may match one of the giver's own. */
function rivalSchemas(giver: Shape, pattern: string): Schema[] {
  const prefixOf = (text: string): string => (text.includes('|') ? '' : (/^\^([\w-]+)(?![*?{])/.exec(text)?.[1] ?? ''));
  const canMeet = (one: string, other: string): boolean => one.startsWith(other) || other.startsWith(one);
  const isClosed = stated(giver, 'unevaluatedProperties').length > 0;
  // Without a limit on other fields, nothing was assumed of the name that a rival could undo.
  const members = giver.members.filter((member) => isClosed || member.additionalProperties);
  return stated({ members }, 'patternProperties')
    .filter((schemas) => !schemas.has(pattern))
    .flatMap((schemas) => [...schemas])
    .filter(([other]) => canMeet(prefixOf(other), prefixOf(pattern)))
    .map(([, schema]) => schema);
}
