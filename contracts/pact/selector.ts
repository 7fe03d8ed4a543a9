import { memoize } from './memoize.js';
import type { Step } from './model.js';

const STEP = /\.?\[(?:(\d+)|(\*)|'((?:\\.|[^\\])*?)'|"((?:\\.|[^\\])*?)")\](?=[.[]|$)|\.([^.[]+)/sy;

/** Reads the JSONPath subset of Pact: `$.a`, `$['a b']`, `$[0]`, `$[*]` and `$.*`. */
export const parseSelector = memoize((written: string): readonly Step[] | 'unreadable' => {
  const relative = written === '$.' ? '' : written.replace(/^\$(?=[.[]|$)/, '');
  const text = /^[^.[]/.test(relative) ? `.${relative}` : relative;
  const steps: Step[] = [];
  for (STEP.lastIndex = 0; STEP.lastIndex < text.length;) {
    const match = STEP.exec(text);
    if (!match) return 'unreadable';
    const [, index, star, singleQuoted, doubleQuoted, key] = match;
    if (index !== undefined) steps.push(Number(index));
    else if (star !== undefined || key === '*') steps.push(null);
    else steps.push(key ?? (singleQuoted ?? doubleQuoted ?? '').replace(/\\(['"\\])/g, '$1'));
  }
  return steps;
});

/** The path of a value in a body, as a selector would name it. */
export function writeSelector(steps: readonly Step[]): string {
  return `$${steps.map(writeStep).join('')}`;
}

function writeStep(step: Step): string {
  if (typeof step !== 'string') return `[${step ?? '*'}]`;
  return /^[A-Za-z_][\w:-]*$/.test(step) ? `.${step}` : `['${step.replace(/['\\]/g, '\\$&')}']`;
}
