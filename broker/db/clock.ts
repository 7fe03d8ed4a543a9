/** UTC to the microsecond, as in `2026-01-31T09:30:00.123000Z`. It sorts as text, in both databases alike. */
export type Time = string;

let lastMicroseconds = 0;

/** Never the same twice, so that "before" has an answer for any two things that a process records. */
export function now(): Time {
  lastMicroseconds = Math.max(lastMicroseconds + 1, Date.now() * 1000);
  return timeOf(new Date(Math.floor(lastMicroseconds / 1000)), lastMicroseconds % 1000);
}

export function timeOf(date: Date, microseconds = 0): Time {
  return `${date.toISOString().slice(0, -1)}${String(microseconds).padStart(3, '0')}Z`;
}

/** As the Pact Broker's replies write a time. */
export function halTime(time: Time): string {
  return `${time.slice(0, 19)}+00:00`;
}
