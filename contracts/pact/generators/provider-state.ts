import { isJsonObject, SpelledNumber, type Json, type JsonObject } from '../../json.js';
import { textOf } from '../reading/parts.js';

const PLACEHOLDER = /\$\{([^{}]*)\}/g;

/**
 * Fills in an expression such as `/orders/${id}`. One that is a single placeholder, or a bare name, keeps the type of its
 * value unless `dataType` asks for another. Undefined when the state gave no such value.
 */
export function valueFromState(expression: string, dataType: string | undefined, values: JsonObject): Json | undefined {
  const names = [...expression.matchAll(PLACEHOLDER)].map(([, name = '']) => name);
  const [only = expression] = names;
  let value: Json | undefined;
  if (names.length === 0 || expression === `\${${only}}`) value = lookUp(only, values);
  else if (names.every((name) => lookUp(name, values) !== undefined)) {
    value = expression.replace(PLACEHOLDER, (_, name: string) => textOf(lookUp(name, values) ?? null));
  }
  return value === undefined ? undefined : converted(value, dataType);
}

function lookUp(name: string, values: JsonObject): Json | undefined {
  const member = (parent: Json | undefined, key: string): Json | undefined =>
    isJsonObject(parent) && Object.hasOwn(parent, key) ? parent[key] : undefined;
  return Object.hasOwn(values, name) ? values[name] : name.trim().split('.').reduce(member, values);
}

function converted(value: Json, dataType: string | undefined): Json {
  const text = textOf(value);
  const isNumeric = /^-?(0|[1-9]\d*)(\.\d+)?$/.test(text);
  switch (dataType) {
    case 'STRING':
      return text;
    case 'INTEGER':
      return isNumeric ? new SpelledNumber(text.replace(/\..*/, '')) : value;
    case 'DECIMAL':
    case 'FLOAT':
      return isNumeric ? new SpelledNumber(text.includes('.') ? text : `${text}.0`) : value;
    case 'BOOLEAN':
      return text === 'true' || text === 'false' ? text === 'true' : value;
    default:
      return value;
  }
}
