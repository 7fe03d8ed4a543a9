import { Cursor } from '../regex/cursor.js';
import { MONTHS, WEEKDAYS } from './pattern.js';

const UNIT_MS = new Map(
  Object.entries({
    millisecond: 1,
    second: 1e3,
    minute: 6e4,
    hour: 36e5,
    day: 864e5,
    week: 6048e5,
    fortnight: 12096e5,
  }),
);

/**
 * The moment that a generator's expression names, in UTC: `tomorrow`, `today + 2 weeks`, `next monday @ 9 o'clock am`.
 * Undefined when it cannot be read.
 */
export function momentOf(expression: string, now: Date): Date | undefined {
  const cursor = new Cursor(expression.toLowerCase());
  const moment = new Date(now);
  while (!cursor.take(/[\s@]*$/y)) {
    cursor.take(/[\s@]*/y);
    if (!applyTerm(cursor, moment)) return undefined;
  }
  return Number.isNaN(moment.getTime()) ? undefined : moment;
}

function applyTerm(cursor: Cursor, moment: Date): boolean {
  if (cursor.take(/now|today/y)) return true;
  const day = cursor.take(/tomorrow|yesterday/y)?.[0];
  if (day) return shift(moment, day === 'tomorrow' ? 1 : -1, 'day');
  const clock = cursor.take(/(noon)|midnight|(\d+)\s*o'clock\s*([ap]m)?/y);
  if (clock) {
    const [, noon, hour = 0, half] = clock;
    const isLate =
      noon !== undefined || half === 'pm' || (hour !== 0 && !half && Number(hour) % 12 < moment.getUTCHours());
    moment.setUTCHours((Number(hour) % 12) + (isLate ? 12 : 0), 0, 0, 0);
    return true;
  }
  const [, sign, amount, direction, unit] = cursor.take(/(?:([+-])\s*(\d+)|(next|last))\s*([a-z]+)/y) ?? [];
  if (unit === undefined) return false;
  return shift(moment, Number(amount ?? 1) * (sign === '-' || direction === 'last' ? -1 : 1), unit.replace(/s$/, ''));
}

function shift(moment: Date, amount: number, unit: string): boolean {
  const indexIn = (names: string[]): number =>
    unit.length < 3 ? -1 : names.findIndex((name) => name.toLowerCase().startsWith(unit));
  /** How far it is to the next or the last `wanted` in a cycle. */
  const distance = (wanted: number, current: number, cycle: number): number =>
    amount * (((wanted - current) * amount + cycle) % cycle || cycle);
  const [milliseconds, weekday, month] = [UNIT_MS.get(unit), indexIn(WEEKDAYS), indexIn(MONTHS)];
  if (milliseconds) moment.setTime(moment.getTime() + amount * milliseconds);
  else if (unit === 'month' || unit === 'year') {
    const day = moment.getUTCDate();
    moment.setUTCMonth(moment.getUTCMonth() + amount * (unit === 'year' ? 12 : 1));
    // A month after 31 January is the last of February.
    if (moment.getUTCDate() !== day) moment.setUTCDate(0);
  } else if (weekday !== -1) shift(moment, distance(weekday, moment.getUTCDay(), 7), 'day');
  else if (month !== -1) moment.setUTCMonth(moment.getUTCMonth() + distance(month, moment.getUTCMonth(), 12), 1);
  else return false;
  return true;
}
