import { randomUUID } from 'node:crypto';
import { SpelledNumber } from '../../contracts/json.js';

/** As `JSON.stringify`, but `10.0` and integers past 2^53 keep the spelling that a mismatch may be about. */
export function exactJson(value: unknown, indent?: number): string {
  const mark = randomUUID();
  function replace(this: Record<string, unknown>, key: string, converted: unknown): unknown {
    const original = this[key];
    if (original instanceof SpelledNumber) return mark + original.text;
    return original === undefined && (key === 'expected' || key === 'actual') ? null : converted;
  }
  return JSON.stringify(value, replace, indent).replace(new RegExp(`"${mark}([^"]*)"`, 'g'), '$1');
}
