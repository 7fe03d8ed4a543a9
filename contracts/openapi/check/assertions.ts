import { Ajv, type ErrorObject, type ValidateFunction } from 'ajv';
import formats from 'ajv-formats';
import type { Json } from '../../json.js';
import type { Schema } from '../model.js';
import { shown } from './finding.js';

const VALUE_KEYWORDS = ['enum', 'format', 'pattern', 'minLength', 'maxLength', 'maxItems', 'maxProperties'] as const;
const NUMBER_KEYWORDS = ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'] as const;
/** A sample of a value cannot be held to these. */
const WHOLE_KEYWORDS = ['minItems', 'uniqueItems', 'minProperties'] as const;
const MAX_COMPILED = 5000;

/** Real documents have patterns, such as `\-` outside a class, that only the older syntax reads. */
export function regExpOf(pattern: string): RegExp | undefined {
  for (const flags of ['u', '']) {
    try {
      return new RegExp(pattern, flags);
    } catch {
      continue;
    }
  }
  return undefined;
}

function newCompiler(): { ajv: Ajv; compiled: Map<string, ValidateFunction> } {
  const regExp = Object.assign((pattern: string) => regExpOf(pattern) ?? /(?:)/, { code: 'regExpOf' });
  const lenient = { strict: false, logger: false, meta: false, validateSchema: false } as const;
  const ajv = new Ajv({ ...lenient, allErrors: true, multipleOfPrecision: 9, code: { regExp } });
  formats.default(ajv);
  return { ajv, compiled: new Map() };
}

let compiler = newCompiler();
const validators = { whole: new WeakMap<Schema, ValidateFunction>(), sample: new WeakMap<Schema, ValidateFunction>() };

/**
 * What ajv finds wrong with the value itself, leaving out the schemas within. Most schemas say the same few things, so
 * a large document compiles a handful of small functions, and only for the parts that are met.
 */
export function failedAssertions(schema: Schema, value: Json, extent: 'whole' | 'sample'): string[] {
  if (schema.types?.length === 0 || schema.enum?.length === 0) return ['is not allowed'];
  const validate = validators[extent].get(schema) ?? compile(schema, extent);
  validators[extent].set(schema, validate);
  const isValid: boolean = validate(value);
  if (isValid) return [];
  const errors = validate.errors ?? [];
  const wrongType = errors.find(({ keyword }) => keyword === 'type');
  return (wrongType ? [wrongType] : errors).map((error) => `is ${shown(value)}, but ${demand(error, schema)}`);
}

function compile(schema: Schema, extent: 'whole' | 'sample'): ValidateFunction {
  const keywords = [...VALUE_KEYWORDS, ...NUMBER_KEYWORDS, ...(extent === 'whole' ? WHOLE_KEYWORDS : [])];
  const own = { type: schema.types, ...Object.fromEntries(keywords.map((keyword) => [keyword, schema[keyword]])) };
  const key = JSON.stringify(own);
  // ajv keeps all that it has compiled, so a long-lived process starts afresh now and then.
  if (compiler.compiled.size >= MAX_COMPILED) compiler = newCompiler();
  const validate = compiler.compiled.get(key) ?? compiler.ajv.compile(own);
  compiler.compiled.set(key, validate);
  return validate;
}

function demand({ keyword, message }: ErrorObject, { types = [], enum: values = [] }: Schema): string {
  if (keyword === 'type') return `must be of type ${types.join(' or ')}`;
  if (keyword !== 'enum') return (message ?? `must fit "${keyword}"`).replace('NOT', 'not');
  return `must be one of ${values.slice(0, 10).map(shown).join(', ')}${values.length > 10 ? ', …' : ''}`;
}
