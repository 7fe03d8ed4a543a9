import { faultOfName } from './names.js';
import { invalid } from './problem.js';

/** A parameter that names something. Left out and empty are the same. */
export function nameIn(query: URLSearchParams, key: string, field = key): string | undefined {
  const value = query.get(key);
  return value ? checked(value, field) : undefined;
}

export function namesIn(query: URLSearchParams, key: string): string[] {
  return query.getAll(key).map((value) => checked(value, key));
}

function checked(value: string, field: string): string {
  const fault = faultOfName(value);
  if (fault !== undefined) throw invalid(field, fault);
  return value;
}

export function requiredNameIn(query: URLSearchParams, key: string, field = key): string {
  const value = nameIn(query, key, field);
  if (value === undefined) throw invalid(field, 'is missing');
  return value;
}

export function booleanIn(query: URLSearchParams, key: string, field = key): boolean {
  const value = query.get(key) ?? '';
  if (!['true', 'false', ''].includes(value)) throw invalid(field, 'must be true or false');
  return value === 'true';
}

export function countIn(query: URLSearchParams, key: string, most: number): number | undefined {
  const value = query.get(key);
  if (!value) return undefined;
  if (/^[1-9]\d*$/.test(value) && Number(value) <= most) return Number(value);
  throw invalid(key, `must be a whole number from 1 to ${most}`);
}
