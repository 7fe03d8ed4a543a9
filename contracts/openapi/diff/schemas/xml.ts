import type { Schema } from '../../model.js';
import { quote, type Difference } from '../difference.js';
import { mapPair, roles, type Pair, type Side } from '../side.js';
import { nameOf } from './pairing.js';
import { shapesOf, stated, type Shape } from './shapes.js';

/** An XML reader finds a value by its name and namespace, and by whether it is an attribute or wrapped. */
export function compareXml(shapes: Pair<Shape>): Difference[] {
  const { before, after } = mapPair(shapes, (shape) => {
    const { name, namespace, attribute, wrapped } = stated(shape, 'xml')[0] ?? {};
    const traits = [name && `name ${quote(name)}`, namespace && `namespace ${quote(namespace)}`];
    return [...traits, attribute && 'attribute', wrapped && 'wrapped'].filter(Boolean).join(', ') || 'none';
  });
  const detail = `from ${before} to ${after}`;
  return before === after ? [] : [{ rule: 'serialization-changed', text: `had its XML changed ${detail}`, detail }];
}

/** A root element that `xml` does not name is named after its schema, so there a schema's name is on the wire. */
export function compareRootElements(schemas: Pair<Schema>, side: Side): Difference[] {
  const { giver, taker } = roles(side, mapPair(schemas, rootNamesOf));
  if (taker.includes(undefined) || taker.length === 0) return [];
  return [...new Set(giver)].flatMap((name): Difference[] => {
    if (name === undefined || taker.includes(name)) return [];
    const text = `may ${side === 'request' ? 'no longer' : 'now'} have the root element ${quote(name)}`;
    return [{ rule: 'serialization-changed', text, detail: name }];
  });
}

export function rootNamesOf(schema: Schema): (string | undefined)[] {
  const shapes = shapesOf(schema);
  if (shapes === 'too-many') return [undefined];
  return shapes.map((shape) => stated(shape, 'xml')[0]?.name ?? nameOf(shape) ?? schema.name);
}
