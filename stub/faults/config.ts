import { METHODS } from 'node:http';
import { InputError } from '../../contracts/input-error.js';
import { isJsonObject, type Json, type JsonObject } from '../../contracts/json.js';
import type { Settings } from '../sources/settings.js';

export interface FaultConfig {
  /** The same seed strikes the same requests on every run. */
  readonly seed?: string | number;
  readonly faults: readonly StubFault[];
}

export interface StubFault {
  readonly kind: 'delay' | 'timeout' | 'error' | 'drop' | 'malformed' | 'partial';
  /** Such as `GET /orders/{id}` or `/orders/*`. Every request unless set. */
  readonly endpoint?: string;
  /** From 0 to 1. 1 unless set. */
  readonly probability?: number;
  /** For `delay`. */
  readonly ms?: number;
  /** For `error`. 500 unless set. */
  readonly status?: number;
}

const KINDS = ['delay', 'timeout', 'error', 'drop', 'malformed', 'partial'] as const;
const MAX_DELAY_MS = 600_000;

export function readFaults({ value, source }: Settings): FaultConfig {
  const refuse = (place: string, demand: string, found: Json | undefined): never => {
    const given = found === undefined ? 'it is missing' : `it is ${JSON.stringify(found).slice(0, 60)}`;
    throw new InputError(`${source}: ${place} must be ${demand}, but ${given}.`);
  };
  const objectAt = (place: string, given: Json | undefined, keys: readonly string[]): JsonObject => {
    if (!isJsonObject(given)) return refuse(place, `an object with ${keys.join(', ')}`, given);
    const unknown = Object.keys(given).find((key) => !keys.includes(key));
    if (unknown === undefined) return given;
    throw new InputError(`${source}: ${place} has "${unknown}", but takes only ${keys.join(', ')}.`);
  };

  const readFault = (written: Json, index: number): StubFault => {
    const place = `faults[${index}]`;
    const given = isJsonObject(written) ? written : refuse(place, 'an object with a kind', written);
    const kind =
      KINDS.find((each) => each === given.kind) ?? refuse(`${place}.kind`, `one of ${KINDS.join(', ')}`, given.kind);
    objectAt(place, given, [
      'kind',
      'endpoint',
      'probability',
      ...(kind === 'delay' ? ['ms'] : kind === 'error' ? ['status'] : []),
    ]);
    const number = (key: string, least: number, most: number, fallback?: number): number => {
      const found = given[key] === undefined ? fallback : given[key];
      const isWhole = key === 'probability' || Number.isInteger(found);
      if (typeof found === 'number' && isWhole && found >= least && found <= most) return found;
      return refuse(
        `${place}.${key}`,
        `a ${key === 'probability' ? '' : 'whole '}number from ${least} to ${most}`,
        found,
      );
    };
    const { endpoint = '*' } = given;
    if (typeof endpoint !== 'string' || !parseEndpoint(endpoint)) {
      return refuse(`${place}.endpoint`, 'like "GET /orders/{id}" or "/orders/*"', endpoint);
    }
    return {
      kind,
      endpoint,
      probability: number('probability', 0, 1, 1),
      ms: kind === 'delay' ? number('ms', 0, MAX_DELAY_MS) : undefined,
      status: kind === 'error' ? number('status', 400, 599, 500) : undefined,
    };
  };

  const { seed, faults } = objectAt('the top', value, ['seed', 'faults']);
  if (!Array.isArray(faults)) return refuse('faults', 'a list', faults);
  if (seed !== undefined && typeof seed !== 'string' && typeof seed !== 'number')
    return refuse('seed', 'a number or a string', seed);
  return { seed, faults: faults.map(readFault) };
}

/** `{name}` stands for one segment, and a final `*` for all the rest. Undefined when the text is no endpoint. */
export function parseEndpoint(text = '*'): ((method: string, path: string) => boolean) | undefined {
  const [, written, template] = /^(?:([A-Za-z-]+) +)?(\*|\/[^\s?]*)$/.exec(text.trim()) ?? [];
  const wanted = written?.toUpperCase();
  if (template === undefined || (wanted !== undefined && !METHODS.includes(wanted))) return undefined;
  const steps = template.split('/');
  const isOpen = steps.at(-1) === '*';
  return (method, path) => {
    const segments = path.split('/');
    const hasLength = isOpen ? segments.length >= steps.length : segments.length === steps.length;
    const fits = (step: string, at: number): boolean => /^(\*|\{.*\})$/.test(step) || step === segments[at];
    return (wanted ?? method) === method && hasLength && steps.every(fits);
  };
}
