import { Ajv, type ErrorObject, type SchemaObject, type ValidateFunction } from 'ajv';
import { faultOfName, faultOfText } from './names.js';
import { invalidFields } from './problem.js';

const formats: Readonly<Record<string, (value: string) => string | undefined>> = {
  name: faultOfName,
  'name-or-empty': (value) => (value === '' ? undefined : faultOfName(value)),
  text: faultOfText,
};

function ajvWith(allErrors: boolean): Ajv {
  const ajv = new Ajv({ allErrors, verbose: true, allowUnionTypes: true, meta: false, validateSchema: false });
  for (const [name, faultOf] of Object.entries(formats)) ajv.addFormat(name, (value) => faultOf(value) === undefined);
  return ajv;
}

const [toFirstFault, toEveryFault] = [ajvWith(false), ajvWith(true)];

/** Finding every fault takes an object for each, so a body with more values than this is told only its first. */
const MAX_VALUES_EXPLAINED = 10_000;

/** Clients write an optional field that has no value as null, as an empty string, or not at all. */
export type Optional<T> = T | null | undefined;

export const aName = { type: 'string', format: 'name' };
export const anOptionalName = { type: ['string', 'null'], format: 'name-or-empty' };
export const anOptionalText = { type: ['string', 'null'], format: 'text', maxLength: 4000 };
export const anOptionalBoolean = { type: ['boolean', 'null'] };
export const optionalNames = { type: ['array', 'null'], items: aName, maxItems: 100 };

export function anObject(properties: Record<string, SchemaObject>, required: string[] = []): SchemaObject {
  return { type: 'object', properties, ...(required.length > 0 && { required }) };
}

/** The JSON Schema of a request body, and the type of a body that has passed it. */
export class BodySchema<Body> {
  #validate: ValidateFunction<Body> | undefined;

  constructor(readonly schema: SchemaObject) {}

  /** Throws a 400 that names each field at fault. */
  check(value: unknown): Body {
    this.#validate ??= toFirstFault.compile<Body>(this.schema);
    if (this.#validate(value)) return value;
    const explainer = hasFewValues(value) ? toEveryFault.compile(this.schema) : this.#validate;
    explainer(value);
    const errors = new Map<string, string[]>();
    for (const error of explainer.errors?.slice(0, 20) ?? []) {
      const [field = 'body', ...rest] = pathOf(error);
      const place = rest.map((step) => (/^\d+$/.test(step) ? `[${step}]` : `.${step}`)).join('');
      errors.set(field, [...(errors.get(field) ?? []), `${place.replace(/^\./, '')} ${complaintOf(error)}`.trim()]);
    }
    throw invalidFields(Object.fromEntries(errors));
  }
}

function hasFewValues(body: unknown): boolean {
  const values = [body];
  for (const value of values) {
    if (typeof value !== 'object' || value === null) continue;
    const inner: unknown[] = Array.isArray(value) ? value : Object.values(value);
    if (values.length + inner.length > MAX_VALUES_EXPLAINED) return false;
    values.push(...inner);
  }
  return true;
}

function pathOf({ instancePath, keyword, params }: ErrorObject): string[] {
  const steps = instancePath.split('/').slice(1);
  if (keyword === 'additionalProperties') return [...steps, String(params.additionalProperty)];
  return keyword === 'required' ? [...steps, String(params.missingProperty)] : steps;
}

function complaintOf({ keyword, schema, data, message = 'is not valid' }: ErrorObject): string {
  if (keyword === 'required') return 'is missing';
  if (keyword === 'additionalProperties') return 'is not a known field';
  if (keyword === 'format') return formats[String(schema)]?.(String(data)) ?? message;
  if (keyword === 'enum') return `must be one of ${[schema].flat().filter(Boolean).join(', ')}`;
  if (keyword === 'maxItems') return `has more items than the limit of ${String(schema)}`;
  return keyword === 'type' ? `must be of type ${String([schema].flat()[0])}` : message;
}
