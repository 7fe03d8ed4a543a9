import { structuredPatch } from 'diff';
import { canonicalJson, isJsonObject, SpelledNumber, type Json } from '../../contracts/json.js';
import { specificationVersionOf } from '../../contracts/pact/identity.js';
import { readJson } from '../../contracts/read-json.js';
import { Problem } from '../http/problem.js';

const TIME_LIMIT_MS = 500;
const MAX_SHOWN_LENGTH = 20_000;

/** `subject` is as in "pact for orders that web 1.2". */
export function contentConflict(subject: string, difference: string): Problem {
  const shown = difference.length > MAX_SHOWN_LENGTH ? `${difference.slice(0, MAX_SHOWN_LENGTH)}\n…` : difference;
  return publishingConflict(
    `Cannot change the content of the ${subject} has already published: results and deployments rely on it. ` +
      'Publish under a new version, such as the git commit, and keep random values out of contracts. ' +
      `Nothing was stored. The difference:\n${shown}`,
  );
}

export function publishingConflict(message: string): Problem {
  return new Problem(409, message, { errors: { contracts: [message] }, notices: [{ type: 'error', text: message }] });
}

/** A unified diff of two texts. Empty when they are the same. */
export function differenceOfTexts(before: string, after: string): string {
  const patch = structuredPatch('', '', `${before}\n`, `${after}\n`, '', '', { context: 3, timeout: TIME_LIMIT_MS });
  if (patch === undefined) return 'They differ too much to show line by line.';
  return patch.hunks
    .flatMap(({ oldStart, newStart, lines }) => [`@@ -${oldStart} +${newStart} @@`, ...lines])
    .join('\n');
}

/** A unified diff of what counts in two pacts: neither the order of keys and interactions, nor other metadata. */
export function differenceOfPacts(before: string, after: string): string {
  return differenceOfTexts(essenceOf(before), essenceOf(after));
}

function essenceOf(text: string): string {
  const pact = readJson(text, 'The pact');
  if (!isJsonObject(pact)) return text;
  const sorted = (list: Json | undefined): Json | undefined =>
    Array.isArray(list) && list.length > 0
      ? list
          .map((each): Json => (isJsonObject(each) ? { ...each, _id: undefined } : each))
          .map((each) => ({ each, key: canonicalJson([isJsonObject(each) ? (each.description ?? '') : '', each]) }))
          .sort((a, b) => (a.key < b.key ? -1 : 1))
          .map(({ each }) => each)
      : undefined;
  const { interactions, messages } = pact;
  return indented(
    { interactions: sorted(interactions), messages: sorted(messages), pactSpecification: specificationVersionOf(pact) },
    '',
  );
}

/** JSON over several lines, with its keys in order and its numbers as they were spelled. */
export function indented(value: Json, margin: string): string {
  if (typeof value !== 'object' || value === null || value instanceof SpelledNumber) return canonicalJson(value);
  const inner = `${margin}  `;
  const lines = Array.isArray(value)
    ? value.map((item) => indented(item, inner))
    : Object.keys(value)
        .sort()
        .flatMap((key) => (value[key] === undefined ? [] : `${JSON.stringify(key)}: ${indented(value[key], inner)}`));
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  return lines.length === 0 ? `${open}${close}` : `${open}\n${inner}${lines.join(`,\n${inner}`)}\n${margin}${close}`;
}
