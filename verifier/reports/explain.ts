import { oneLine } from '../../contracts/text.js';
import type { InteractionResult, RecordedRequest, RecordedResponse, VerificationMismatch } from '../results.js';
import { exactJson } from './exact-json.js';

const SHOWN_MISMATCHES = 20;
const SHOWN_CHARACTERS = 300;

/** Why an interaction failed, as lines of plain text. They still need escaping for wherever they are shown. */
export function explain(failure: InteractionResult): string[] {
  const { category, mismatches, errors, request, response, traceId, rerun } = failure;
  const unshown = mismatches.length - SHOWN_MISMATCHES;
  return [
    ...errors.map(oneLine),
    ...mismatches.slice(0, SHOWN_MISMATCHES).flatMap(mismatchLines),
    ...(unshown > 0 ? [`… and ${unshown} more, which the JSON report lists.`] : []),
    ...(category === 'auth'
      ? ['The provider refused the credentials. Give valid ones with --header, or a request filter.']
      : []),
    ...(request ? ['', ...exchangeLines('>', `${request.method} ${request.url}`, request)] : []),
    ...(response ? exchangeLines('<', String(response.status), response) : []),
    '',
    `Trace: ${traceId}`,
    ...(rerun === undefined ? [] : [`Rerun: ${oneLine(rerun)}`]),
  ];
}

/** The first cause, in one line. */
export function headlineOf({ errors: [error = ''], mismatches: [mismatch] }: InteractionResult): string {
  return oneLine(mismatch ? `${mismatch.path}: ${mismatch.message}` : error);
}

function mismatchLines({ path, message, expected, actual }: VerificationMismatch): string[] {
  const values = [
    ...(expected === undefined ? [] : [`  expected: ${shown(expected)}`]),
    `  actual:   ${shown(actual)}`,
  ];
  return [oneLine(`${path}: ${message}`), ...(expected === undefined && actual === undefined ? [] : values)];
}

function shown(value: unknown): string {
  const text = value === undefined ? '(absent)' : exactJson(value);
  return text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text;
}

function exchangeLines(mark: string, first: string, { headers, body }: RecordedRequest | RecordedResponse): string[] {
  const head = [first, ...Object.entries(headers).map(([name, value]) => `${name}: ${value}`)].map(oneLine);
  return [...head, ...(body === '' ? [] : ['', ...body.trimEnd().split(/\r?\n/)])].map((line) =>
    `${mark} ${line}`.trimEnd(),
  );
}
