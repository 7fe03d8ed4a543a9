/** A number that JavaScript would write differently, such as `10.0` or an integer past 2^53. Others are plain numbers. */
export class SpelledNumber {
  constructor(readonly text: string) {}

  /** `JSON.stringify` gets the nearest double. `writeJson` keeps the spelling. */
  toJSON(): number {
    return Number(this.text);
  }
}

export type Json = null | boolean | number | string | SpelledNumber | Json[] | JsonObject;

export interface JsonObject {
  [key: string]: Json | undefined;
}

export function isJsonObject(value: Json | undefined): value is JsonObject {
  return isRecord(value);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof SpelledNumber);
}

/** Compact JSON with every number spelled as it was read. */
export function writeJson(value: Json): string {
  return write(value, Object.keys);
}

/** As `writeJson`, with keys in order, so that equal values give equal text. */
export function canonicalJson(value: Json): string {
  return write(value, (object) => Object.keys(object).sort());
}

function write(value: Json, keysOf: (object: JsonObject) => string[]): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (value instanceof SpelledNumber) return value.text;
  if (Array.isArray(value)) return `[${value.map((item) => write(item, keysOf)).join(',')}]`;
  let members = '';
  for (const key of keysOf(value)) {
    const member = value[key];
    if (member !== undefined) members += `${members && ','}${JSON.stringify(key)}:${write(member, keysOf)}`;
  }
  return `{${members}}`;
}
