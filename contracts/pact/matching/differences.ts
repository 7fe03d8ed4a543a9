import { isJsonObject, writeJson, type Json } from '../../json.js';
import type { Mismatch } from '../model.js';
import { writeSelector } from '../selector.js';

/** A path from its end, so that a step costs one small object and text is only written for a mismatch. */
export type Path = { readonly parent: Path; readonly step: string | number } | undefined;

const MAX_MISMATCHES = 100;
const MAX_SHOWN = 120;

/** Collects the mismatches in one part of a request, response or message. */
export class Differences {
  readonly found: Mismatch[] = [];

  /** `allowsExtras`: a consumer ignores what it does not know in a response, but must send just what it said it would. */
  constructor(
    readonly part: Mismatch['part'],
    readonly allowsExtras: boolean,
  ) {}

  add(path: Path, expected: Json | undefined, actual: Json | undefined, message: string): void {
    if (this.found.length >= MAX_MISMATCHES) return;
    this.found.push({ part: this.part, path: this.write(path), expected, actual, message });
  }

  /** Whether a comparison would find nothing. What it finds is not kept. */
  passes(compare: (trial: Differences) => void): boolean {
    const trial = new Differences(this.part, this.allowsExtras);
    compare(trial);
    return trial.found.length === 0;
  }

  private write(path: Path): string {
    const steps: (string | number)[] = [];
    for (let at = path; at; at = at.parent) steps.unshift(at.step);
    if (this.part === 'body') return writeSelector(steps);
    const [name = this.part, ...rest] = steps;
    return `${name}${writeSelector(rest).slice(1)}`;
  }
}

/** A value for a message: as JSON, and cut short. */
export function show(value: Json): string {
  const text = writeJson(typeof value === 'string' ? value.slice(0, MAX_SHOWN) : value);
  return text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text;
}

export function typeOf(value: Json): string {
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'an array';
  if (isJsonObject(value)) return 'an object';
  return typeof value === 'object' ? 'a number' : `a ${typeof value}`;
}

/** "Expected a number, but got "7"." */
export const butGot = (demand: string, actual: Json): string => `Expected ${demand}, but got ${show(actual)}.`;
