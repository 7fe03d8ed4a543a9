import type { Operation, Parameter, Schema } from '../model.js';
import { ANYTHING } from '../read/schemas.js';
import { compareLifecycle, comparePresence, quote, type Difference } from './difference.js';
import type { Report, Site } from './report.js';
import { limitOf } from './schemas/bounds.js';
import { itemSchema } from './schemas/items.js';
import { kindsOf, shapesOf, stated } from './schemas/shapes.js';
import { partOf, type Scope } from './scope.js';
import { compareSerialization } from './serialization.js';
import { inOrder, mapPair, roles, type Pair, type Side } from './side.js';
import { areSameParameters } from './unchanged.js';

/** OpenAPI ignores these as parameters, since media types say the same. */
const NEGOTIATION = new Set(['header accept', 'header content-type']);

export function compareParameters(scope: Scope): void {
  const isSamePath = scope.before.path === scope.after.path;
  if (isSamePath && areSameParameters(scope.before.parameters, scope.after.parameters, scope.report.same)) return;
  const { before, after } = mapPair(scope, parametersOf);
  for (const key of new Set([...before.keys(), ...after.keys()])) {
    const pair = { before: before.get(key), after: after.get(key) };
    const known = pair.before ?? pair.after;
    if (!known || NEGOTIATION.has(key)) continue;
    const { name, in: place } = known;
    const subject = `${place === 'header' ? 'request header' : place === 'cookie' ? place : `${place} parameter`} ${quote(name)}`;
    const part = { kind: 'parameter', in: place, name } as const;
    compareParameter(pair, partOf(scope, key, part, { subject }), scope.side, scope.report);
  }
}

/** A path parameter goes by its position, and one that the document forgets to declare allows anything. */
function parametersOf({ path, parameters }: Operation): Map<string, Parameter> {
  const keyed = new Map<string, Parameter>();
  const names = path.startsWith('/') ? [...path.matchAll(/\{([^{}]*)\}/g)].map(([, name = '']) => name) : [];
  for (const [index, name] of names.entries()) {
    keyed.set(
      `path ${index}`,
      parameters.find((one) => one.in === 'path' && one.name === name) ?? { ...UNDECLARED, name },
    );
  }
  for (const parameter of parameters.filter((one) => one.in !== 'path' || !names.includes(one.name))) {
    keyed.set(
      `${parameter.in} ${parameter.in === 'header' ? parameter.name.toLowerCase() : parameter.name}`,
      parameter,
    );
  }
  return keyed;
}

const UNDECLARED: Parameter = {
  name: '',
  in: 'path',
  required: true,
  schema: { types: ['string'] },
  style: 'simple',
  explode: false,
  mediaType: undefined,
  allowEmptyValue: false,
  allowReserved: false,
  deprecated: false,
  sunset: undefined,
  examples: [],
};

/** For request parameters and response headers alike. */
export function compareParameter(pair: Pair<Parameter | undefined>, site: Site, side: Side, report: Report): void {
  report.sided(site, side, comparePresence(pair));
  const { before, after } = pair;
  if (!before || !after) return;
  const both = { before, after };
  const { giver, taker } = roles(side, both);
  report.sided(site, side, [
    ...compareLifecycle(both),
    ...compareSerialization(both, giver.schema),
    ...compareAllowance(both, 'allowEmptyValue', 'be empty'),
    ...compareAllowance(both, 'allowReserved', 'hold reserved characters unescaped'),
  ]);
  const isText = taker.mediaType === undefined;
  const isRepeatable = isText && taker.style === 'form' && taker.explode;
  const taken = (isRepeatable && asSingleItem(taker.schema, giver.schema)) || taker.schema;
  report.schemas(
    site,
    side,
    inOrder(side, textual(giver), taken === taker.schema ? textual(taker) : taken),
    isText ? 'text' : 'json',
  );
}

/** A parameter without a schema is any text. */
const textual = ({ schema, mediaType }: Parameter): Schema =>
  schema === ANYTHING && mediaType === undefined ? UNDECLARED.schema : schema;

function compareAllowance(
  pair: Pair<Parameter>,
  detail: 'allowEmptyValue' | 'allowReserved',
  words: string,
): Difference[] {
  if (pair.before[detail] === pair.after[detail]) return [];
  return pair.after[detail]
    ? [{ rule: 'constraint-removed', text: `may now ${words}`, detail }]
    : [{ rule: 'constraint-added', text: `may no longer ${words}`, detail }];
}

/** `?id=1` is also a list of one, so a single value is held against the list's items. */
function asSingleItem(list: Schema, given: Schema): Schema | false {
  if (kindsOf(given).some((kind) => kind === 'array' || kind === 'object')) return false;
  const shapes = shapesOf(list);
  const [shape, ...others] = shapes === 'too-many' ? [] : shapes.filter(({ kinds }) => kinds.join() !== 'null');
  if (!shape || others.length > 0 || shape.kinds.filter((kind) => kind !== 'null').join() !== 'array') return false;
  const takesOne = limitOf(shape, 'array', -1).value >= -1 && limitOf(shape, 'array', 1).value >= 1;
  const isPlain = (['enum', 'contains', 'not', 'if'] as const).every((key) => stated(shape, key).length === 0);
  if (!takesOne || !isPlain) return false;
  const item = itemSchema(shape, 0);
  return kindsOf(list).includes('null') ? { anyOf: [item, { types: ['null'] }] } : item;
}
