import type { Json } from '../../json.js';
import type { Fields } from '../../pact/model.js';
import { embeddedJson } from '../../pact/reading/body.js';
import { MAX_NESTING } from '../../read-json.js';
import type { Schema, Serialization, Style } from '../model.js';
import { childOf, propertyNamesOf, typesOf } from './shape.js';
import { fits } from './values.js';

// Turns text back into the values that it stands for: OpenAPI 3.1, "Style Values", after RFC 6570.

const DELIMITERS: Partial<Record<Style, string>> = { spaceDelimited: ' ', pipeDelimited: '|', tabDelimited: '\t' };

type Pair = readonly [name: string, text: string];
type Decode = (text: string) => string;

/** Text has no type, so it is whichever the schema takes. */
export function scalarOf(text: string, schema: Schema): Json {
  const typed: Json[] = /^-?\d+(\.\d+)?(e[-+]?\d+)?$/i.test(text) ? [Number(text)] : [];
  if (/^(true|false)$/i.test(text)) typed.push(text.toLowerCase() === 'true');
  const readings = [text, ...typed, ...(text === '' || text === 'null' ? [null] : [])];
  const fitting = readings.find((reading) => fits(schema, reading));
  return fitting !== undefined ? fitting : typesOf(schema).has('string') ? text : (typed[0] ?? text);
}

/** A value in a path, a header or a cookie. `decode` is applied to each piece once the text is split. */
export function fromText(
  name: string,
  text: string,
  how: Serialization,
  schema: Schema,
  decode: Decode,
): Json | undefined {
  const { style, explode } = how;
  const prefix = style === 'label' ? '.' : style === 'matrix' ? ';' : '';
  if (!text.startsWith(prefix)) return undefined;
  const whole = text.slice(prefix.length);
  const delimiter = (explode && prefix) || (DELIMITERS[style] ?? ',');
  const isNamed = (piece: string): boolean => piece === name || piece.startsWith(`${name}=`);
  if (style === 'matrix' && !isNamed(whole) && !(explode && typesOf(schema).has('object'))) return undefined;
  const bare = (piece: string): string => (style === 'matrix' && isNamed(piece) ? piece.slice(name.length + 1) : piece);
  const pieces = bare(whole).split(delimiter);
  return firstFit(schema, {
    scalar: () => scalarOf(decode(bare(whole)), schema),
    array: () => listOf(pieces.map(bare).map(decode), schema),
    object: () =>
      objectOf(
        (explode ? whole.split(delimiter).map(splitPair) : alternate(pieces)).map(([key, value]) => [
          decode(key),
          decode(value),
        ]),
        schema,
      ),
  });
}

/** A value in a query or a form, and the names that it took. Undefined when it is not sent. */
export function fromFields(
  name: string,
  fields: Fields,
  { style, explode }: Serialization,
  schema: Schema,
): { value: Json; names: string[] } | undefined {
  const texts = fields.get(name);
  const isObject = typesOf(schema).has('object');
  if (texts) {
    const [first = ''] = texts;
    const pieces = explode ? texts : texts.flatMap((text) => (text === '' ? [] : text.split(DELIMITERS[style] ?? ',')));
    const value = firstFit(schema, {
      scalar: () => (texts.length > 1 ? [...texts] : scalarOf(first, schema)),
      array: () => listOf(pieces, schema),
      object: () => embeddedJson(first) ?? (explode ? first : objectOf(alternate(pieces), schema)),
    });
    return { value, names: [name] };
  }
  const nested = [...fields.keys()].filter((key) => key.startsWith(`${name}[`));
  if (nested.length > 0 && (style === 'deepObject' || isObject || typesOf(schema).has('array'))) {
    const leaves = nested.flatMap((key) => {
      const steps = [...key.slice(name.length).matchAll(/\[([^\]]*)\]/g)].map(([, step = '']) => step);
      return (fields.get(key) ?? []).map((text) => ({ steps: steps.slice(0, MAX_NESTING), text }));
    });
    return { value: treeOf(leaves, schema), names: nested };
  }
  const names = style === 'form' && explode && isObject ? propertyNamesOf(schema).filter((key) => fields.has(key)) : [];
  if (names.length === 0) return undefined;
  const leaves = [...new Set(names)].flatMap((key) => (fields.get(key) ?? []).map((text) => ({ steps: [key], text })));
  return { value: treeOf(leaves, schema), names };
}

interface Leaf {
  readonly steps: readonly string[];
  readonly text: string;
}

function treeOf(leaves: readonly Leaf[], schema: Schema): Json {
  const [only, another] = leaves;
  const isList = typesOf(schema).has('array');
  if (only && !another && only.steps.length === 0 && !isList) return scalarOf(only.text, schema);
  if (leaves.every(({ steps }) => steps.join('') === ''))
    return listOf(
      leaves.map(({ text }) => text),
      schema,
    );
  const groups = new Map<string, Leaf[]>();
  for (const { steps, text } of leaves) {
    const group = groups.get(steps[0] ?? '') ?? [];
    group.push({ steps: steps.slice(1), text });
    groups.set(steps[0] ?? '', group);
  }
  return isList && [...groups.keys()].every((key) => /^\d*$/.test(key))
    ? [...groups.values()].map((group, index) => treeOf(group, childOf(schema, index)))
    : Object.fromEntries([...groups].map(([key, group]) => [key, treeOf(group, childOf(schema, key))]));
}

function firstFit(schema: Schema, read: Record<'scalar' | 'array' | 'object', () => Json>): Json {
  const shapes = [...typesOf(schema)].map((type) => (type === 'array' || type === 'object' ? type : 'scalar'));
  const readings = [...new Set<keyof typeof read>(shapes.length > 0 ? shapes : ['scalar'])].map((shape) =>
    read[shape](),
  );
  return (
    readings[
      Math.max(
        0,
        readings.findIndex((reading) => fits(schema, reading)),
      )
    ] ?? null
  );
}

function listOf(texts: readonly string[], schema: Schema): Json[] {
  return texts.map((text, index) => {
    const item = childOf(schema, index);
    const types = typesOf(item);
    if (types.has('object')) return embeddedJson(text) ?? text;
    return types.has('array') ? listOf(text.split(','), item) : scalarOf(text, item);
  });
}

function objectOf(pairs: readonly Pair[], schema: Schema): Json {
  return Object.fromEntries(pairs.map(([name, text]) => [name, scalarOf(text, childOf(schema, name))]));
}

export function splitPair(piece: string): Pair {
  const [name = '', ...rest] = piece.split('=');
  return [name, rest.join('=')];
}

function alternate(pieces: readonly string[]): Pair[] {
  return pieces.flatMap((name, index): Pair[] => (index % 2 === 0 ? [[name, pieces[index + 1] ?? '']] : []));
}
