import { InputError } from '../../contracts/input-error.js';
import type { Json } from '../../contracts/json.js';
import type { BrokerClient } from '../broker-client.js';
import { oddReply } from '../broker-error.js';
import { countAt, textAt, valueAt } from '../reply-fields.js';

/** Few enough that the source keeps serving its pipelines. */
const PARALLEL_REQUESTS = 4;

/**
 * Every item of a list, through all its pages. Only the query is taken from a `next` link, since a broker behind a
 * proxy may call itself by another address. A reply without the list is an error, and never an empty list.
 */
export async function listOf(source: BrokerClient, path: string, name: string, firstQuery = ''): Promise<Json[]> {
  const pages: Json[][] = [];
  const asked = new Set<string>();
  let total: number | undefined;
  for (let query: string | undefined = firstQuery; query !== undefined;) {
    if (asked.has(query)) throw oddReply(source.baseUrl, `last page of ${path}`);
    asked.add(query);
    const reply = await source.request('GET', path + query);
    const items = valueAt(reply, '_embedded', name);
    if (!Array.isArray(items)) throw oddReply(source.baseUrl, `list of ${name} at ${path}`);
    pages.push(items);
    total ??= countAt(reply, 'page', 'totalElements');
    const next = textAt(reply, '_links', 'next', 'href');
    query = next === undefined ? undefined : new URL(next, source.baseUrl).search;
  }
  const all = pages.flat();
  if (all.length < (total ?? 0)) throw changedMeanwhile(`${path} counts ${total} ${name}, and lists ${all.length}.`);
  return all;
}

export const changedMeanwhile = (sign: string): InputError =>
  new InputError(`${sign} The source may have changed while it was being read. Run the command again.`);

/** The Pact Broker's routes cannot show a Troth's specs and operations, and leaving them out could lift a block. */
export class MoreThanPacts extends InputError {
  constructor() {
    super(
      'The source is a Troth with specs or GraphQL operations, which only its export holds. Give the credentials of one of its admins.',
    );
  }
}

export function requiredText(item: Json | undefined, ...path: string[]): string {
  const text = textAt(item, ...path);
  if (text !== undefined) return text;
  throw new InputError(
    `A reply of the source has no "${path.join('.')}". Check that the URL is that of a Pact Broker.`,
  );
}

export function optionalText(item: Json | undefined, ...path: string[]): string | null {
  const text = textAt(item, ...path);
  return text === undefined || text === '' ? null : text;
}

/** The first of these fields that the item has, as an export writes a time. */
export function timeIn(item: Json | undefined, ...fields: [string, ...string[]]): string {
  const text = requiredText(item, fields.find((field) => textAt(item, field) !== undefined) ?? fields[0]);
  if (Number.isNaN(Date.parse(text))) throw new InputError(`A reply of the source has "${text}" for a time.`);
  return new Date(text).toISOString().replace('Z', '000Z');
}

/** Like `map`, a few at a time. */
export async function* fewAtOnce<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  for (let start = 0; start < items.length; start += PARALLEL_REQUESTS) {
    const running = items.slice(start, start + PARALLEL_REQUESTS).map(work);
    // When one fails, none may still be running.
    await Promise.allSettled(running);
    yield* await Promise.all(running);
  }
}
