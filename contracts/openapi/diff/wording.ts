import { quote } from './difference.js';
import type { Site } from './report.js';
import type { Step } from './target.js';

/** Such as `response field "payment.last4" (Card)`. */
export function writeSubject({ subject, fieldSubject, qualifier }: Site, steps: readonly Step[]): string {
  const path = steps.map(writeStep).join('').replace(/^\./, '');
  const notes = [qualifier ?? [], ...steps.map((step) => ('label' in step ? step.label : []))].flat();
  const name = path === '' ? subject : `${fieldSubject ?? `${subject} at`} ${JSON.stringify(path)}`;
  return notes.length > 0 ? `${name} (${notes.join(', ')})` : name;
}

function writeStep(step: Step): string {
  switch (step.kind) {
    case 'field':
      return `.${step.name}`;
    case 'other-fields':
      return step.pattern === undefined ? '.*' : `./${step.pattern}/`;
    case 'item':
      return `[${step.index}]`;
    case 'items':
      return '[]';
    default:
      return '';
  }
}

/** Tells any two ways apart, and leaves out what only helps to match examples. */
export const stepsKey = (steps: readonly Step[]): string =>
  JSON.stringify(steps.map((step) => [step.kind, 'label' in step ? step.label : writeStep(step)]));

export function sunsetNote(sunset: string | undefined, today: string | undefined): string {
  if (sunset === undefined) return '';
  const daysLeft = Date.parse(sunset) - Date.parse(today ?? '');
  if (Number.isNaN(daysLeft))
    return `; its announced sunset is ${Number.isNaN(Date.parse(sunset)) ? quote(sunset) : sunset}`;
  return `, ${daysLeft > 0 ? 'before' : 'after'} its announced sunset on ${sunset}`;
}
