import { isJsonObject, type Json, type JsonObject } from '../../contracts/json.js';
import type { Serialization, Style } from '../../contracts/openapi/model.js';
import { textOf } from '../../contracts/pact/reading/parts.js';

// Writes values as parameters: OpenAPI 3.1, "Style Examples", after RFC 6570.

export type Pair = readonly [name: string, text: string];

const DELIMITERS: Partial<Record<Style, string>> = { spaceDelimited: ' ', pipeDelimited: '|', tabDelimited: '\t' };

const plain = (value: Json | undefined): string => (value == null ? '' : textOf(value));
const pairsOf = (object: JsonObject): Pair[] => Object.entries(object).map(([key, member]) => [key, plain(member)]);

/** A value in a path or a header. `encode` is applied to each piece, and not to what separates them. */
export function asText(
  name: string,
  value: Json,
  { style, explode }: Serialization,
  encode: (text: string) => string,
): string {
  const prefix = style === 'label' ? '.' : style === 'matrix' ? ';' : '';
  const named = style === 'matrix' ? `${encode(name)}=` : '';
  const delimiter = DELIMITERS[style];
  const separator = (explode && prefix) || (delimiter === undefined ? ',' : encode(delimiter));
  if (isJsonObject(value) && explode)
    return (
      prefix +
      pairsOf(value)
        .map((pair) => pair.map(encode).join('='))
        .join(separator)
    );
  const pieces = (isJsonObject(value) ? pairsOf(value).flat() : [value].flat().map(plain)).map(encode);
  return prefix + named + pieces.join(separator + (explode ? named : ''));
}

/** A value in a query, a form or the cookies, not yet escaped. */
export function asPairs(name: string, value: Json, how: Serialization): Pair[] {
  const { style, explode } = how;
  if (style === 'deepObject' && isJsonObject(value)) {
    return Object.entries(value).flatMap(([key, member = null]) =>
      asPairs(`${name}[${key}]`, member, { style, explode: true }),
    );
  }
  const pieces = isJsonObject(value) ? pairsOf(value).flat() : [value].flat().map(plain);
  if (!explode) return [[name, pieces.join(DELIMITERS[style] ?? ',')]];
  return isJsonObject(value) ? pairsOf(value) : pieces.map((piece) => [name, piece]);
}
