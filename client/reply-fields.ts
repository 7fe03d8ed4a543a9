import { isJsonObject, type Json } from '../contracts/json.js';

/** Brokers of many ages answer, so a field that is missing or of another type reads as absent. */
export function valueAt(reply: Json | undefined, ...path: string[]): Json | undefined {
  return path.reduce((value, key) => (isJsonObject(value) ? value[key] : undefined), reply);
}

export function textAt(reply: Json | undefined, ...path: string[]): string | undefined {
  const value = valueAt(reply, ...path);
  return typeof value === 'string' ? value : undefined;
}

export function listAt(reply: Json | undefined, ...path: string[]): Json[] {
  const value = valueAt(reply, ...path);
  return Array.isArray(value) ? value : [];
}

export function countAt(reply: Json | undefined, ...path: string[]): number {
  const value = valueAt(reply, ...path);
  return typeof value === 'number' ? value : 0;
}
