import { abbreviated, MONTHS, tokensOf, WEEKDAYS } from './pattern.js';

const DAY_MS = 86_400_000;

/** Writes a moment in UTC by a Java pattern. Undefined when the pattern has a letter that means nothing. */
export function formatDate(moment: Date, pattern: string): string | undefined {
  const pieces = tokensOf(pattern).map((token) => {
    if (token.kind === 'field') return formatField(moment, token.letter, token.count);
    return token.kind === 'literal' ? token.text : '';
  });
  return pieces.includes(undefined) ? undefined : pieces.join('');
}

function formatField(moment: Date, letter: string, count: number): string | undefined {
  const [year, month, day] = [moment.getUTCFullYear(), moment.getUTCMonth(), moment.getUTCDate()];
  const [weekday, hour, millisecond] = [moment.getUTCDay(), moment.getUTCHours(), moment.getUTCMilliseconds()];
  const [quarter, week] = [Math.floor(month / 3) + 1, Math.ceil(day / 7)];
  const dayOfYear = Math.floor((moment.getTime() - Date.UTC(year, 0)) / DAY_MS) + 1;
  const shownYear = count === 2 ? year % 100 : year;
  const offset = ['+00', '+0000', '+00:00', '+0000', '+00:00'][count - 1];
  const monthText = count > 2 ? abbreviated(MONTHS[month] ?? '', count) : month + 1;
  const weekdayName = abbreviated(WEEKDAYS[weekday] ?? '', count);
  const weekdayText = count > 2 ? weekdayName : weekday || 7;
  const quarterText = count === 4 ? `${['1st', '2nd', '3rd', '4th'][quarter - 1] ?? ''} quarter` : `Q${quarter}`;
  const zoneName = count < 4 ? 'UTC' : 'Coordinated Universal Time';
  const fields: Record<string, string | number | undefined> = {
    ...{ G: count === 4 ? 'Anno Domini' : 'AD', y: shownYear, u: shownYear, Y: shownYear, M: monthText, L: monthText },
    ...{ Q: count > 2 ? quarterText : quarter, q: count > 2 ? quarterText : quarter },
    ...{
      d: day,
      D: dayOfYear,
      w: Math.ceil(dayOfYear / 7),
      W: week,
      F: week,
      E: weekdayName,
      e: weekdayText,
      c: weekdayText,
    },
    ...{ a: hour < 12 ? 'AM' : 'PM', H: hour, k: hour || 24, K: hour % 12, h: hour % 12 || 12 },
    ...{ m: moment.getUTCMinutes(), s: moment.getUTCSeconds() },
    ...{ S: String(millisecond).padStart(3, '0').padEnd(count, '0').slice(0, count), n: millisecond * 1e6 },
    ...{ A: moment.getTime() % DAY_MS, N: (moment.getTime() % DAY_MS) * 1e6 },
    ...{
      X: 'Z',
      x: offset,
      Z: count < 4 ? '+0000' : count === 4 ? 'GMT' : 'Z',
      O: 'GMT',
      V: 'UTC',
      z: zoneName,
      v: zoneName,
    },
  };
  const value = fields[letter];
  return typeof value === 'number' ? String(value).padStart(count, '0') : value;
}
