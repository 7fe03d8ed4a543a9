import { SpelledNumber, type Json } from '../../json.js';

export type JsonNumber = number | SpelledNumber;

export const isNumber = (value: Json | undefined): value is JsonNumber =>
  typeof value === 'number' || value instanceof SpelledNumber;

export const spellingOf = (value: JsonNumber): string => (typeof value === 'number' ? String(value) : value.text);

/** The spelling decides, since that is what a consumer's parser sees: `10.0` and `1e2` are decimals. */
export function isInteger(value: JsonNumber): boolean {
  return typeof value === 'number' ? Number.isInteger(value) : /^[-+]?\d+$/.test(value.text);
}

/** A number in a header, a query or XML. */
export function numberInText(text: string): SpelledNumber | undefined {
  return /^[-+]?\d+(\.\d+)?([eE][-+]?\d+)?$/.test(text) ? new SpelledNumber(text) : undefined;
}

/** Exact, however many digits they have and however they are spelled. */
export function sameNumber(one: JsonNumber, other: JsonNumber): boolean {
  if (typeof one === 'number' && typeof other === 'number') return one === other;
  return normalForm(spellingOf(one)) === normalForm(spellingOf(other));
}

function normalForm(spelling: string): string {
  const [, sign = '', whole = '', fraction = '', exponent = '0'] =
    /^(-?)(\d+)(?:\.(\d+))?(?:e(.+))?$/i.exec(spelling) ?? [];
  const digits = (whole + fraction).replace(/^0+/, '');
  let end = digits.length;
  while (digits[end - 1] === '0') end -= 1;
  const power = Number(exponent) + digits.length - fraction.length;
  if (end === 0) return '0';
  return Number.isSafeInteger(power) ? `${sign}.${digits.slice(0, end)}e${power}` : spelling;
}
