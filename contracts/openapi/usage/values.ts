import { canonicalJson, isJsonObject, SpelledNumber, type Json } from '../../json.js';
import type { Branch, Routes, Step, Target } from '../diff/target.js';

/** Whether an example has the value that changed, or, for a newly required one, lacks it where it belongs. */
export function reaches(example: Json, { part, routes, steps = [], hitsAbsent }: Target): boolean {
  const follow = follower(part.kind === 'request-body');
  const starts = routes ? arrivals(example, routes, follow) : [example];
  const last = steps.at(-1);
  if (!hitsAbsent || last?.kind !== 'field') return follow(starts, steps).length > 0;
  return follow(starts, steps.slice(0, -1)).some(
    (holder) => holder === UNSEEN || (isJsonObject(holder) && !Object.hasOwn(holder, last.name)),
  );
}

/** A value that is there but cannot be looked into. It is taken to hold anything, and to lack anything. */
const UNSEEN = Symbol('unseen');
type Value = Json | typeof UNSEEN;

type Follow = (starts: readonly Value[], steps: readonly Step[]) => readonly Value[];

/** A list or a map that is sent empty in the example is not always empty. */
function follower(isSent: boolean): Follow {
  const isOpen = (value: Value, step: Step): boolean =>
    step.kind === 'other-fields'
      ? step.except.length === 0 && value !== UNSEEN && isJsonObject(value) && Object.keys(value).length === 0
      : step.kind.startsWith('item') && Array.isArray(value) && value.length === 0;
  return (starts, steps) =>
    steps.reduce(
      (values, step) => values.flatMap((value) => (isSent && isOpen(value, step) ? [UNSEEN] : take(value, step))),
      starts,
    );
}

function take(value: Value, step: Step): Value[] {
  if (value === UNSEEN) return [value];
  const fields = isJsonObject(value) ? value : {};
  const items = Array.isArray(value) ? value : [];
  switch (step.kind) {
    case 'field':
      return Object.hasOwn(fields, step.name) ? [fields[step.name] ?? null] : [];
    case 'other-fields':
      return Object.entries(fields).flatMap(([name, field]) => (step.except.includes(name) ? [] : [field ?? null]));
    // Under a type matcher, the first item of an example stands for every item.
    case 'item':
      return items.length > step.index ? items.slice(step.index, step.index + 1) : items.slice(0, 1);
    case 'items':
      return items.length > step.from ? items.slice(step.from) : items.slice(0, 1);
    case 'condition':
      return [value];
    case 'inside':
      return [UNSEEN];
    case 'branch':
      return belongsTo(value, step) ? [value] : [];
  }
}

function belongsTo(value: Json, { tags, own, foreign }: Branch): boolean {
  if (!isJsonObject(value)) return true;
  const has = (name: string): boolean => Object.hasOwn(value, name);
  const shown = tags.filter(([name]) => has(name));
  if (shown.length === 0) return own.some(has) || !foreign.some(has);
  return shown.every(([name, allowed]) => allowed.some((tag) => textOf(tag) === textOf(value[name] ?? null)));
}

const textOf = (value: Json): string => canonicalJson(value instanceof SpelledNumber ? value.toJSON() : value);

/** The values of an example that the automaton can end at. */
function arrivals(example: Json, { moves, start, anywhere }: Routes, follow: Follow): Value[] {
  const reached = new Map<number, Set<Value>>();
  const pending: [number, Value][] = start === undefined ? [] : [[start, example]];
  for (const value of anywhere.length > 0 ? allValues(example) : [])
    for (const state of anywhere) pending.push([state, value]);
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [state, value] = next;
    const values = reached.get(state) ?? new Set();
    if (values.has(value)) continue;
    reached.set(state, values.add(value));
    for (const { steps, to } of moves.filter(({ from }) => from === state)) {
      for (const inner of follow([value], steps)) pending.push([to, inner]);
    }
  }
  return [...(reached.get(0) ?? [])];
}

function allValues(example: Json): Set<Json> {
  const values = new Set([example]);
  for (const value of values) {
    if (isJsonObject(value) || Array.isArray(value))
      for (const inner of Object.values(value)) values.add(inner ?? null);
  }
  return values;
}
