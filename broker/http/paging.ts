import { link, type Link } from './links.js';
import { countIn } from './query.js';

const MAX_PAGE_SIZE = 10_000;
const USUAL_PAGE_SIZE = 100;

export interface Page {
  readonly number: number;
  readonly size: number;
  readonly offset: number;
}

/**
 * The page that a query asks for, under either of the Pact Broker's spellings.
 * `unasked` is the size when it asks for none: where the Pact Broker then sends a whole list, it is as large as may be.
 */
export function pageIn(query: URLSearchParams, unasked: 'usual' | 'largest' = 'usual'): Page {
  const number = countIn(query, 'page', 1e6) ?? countIn(query, 'pageNumber', 1e6);
  const asked = countIn(query, 'size', MAX_PAGE_SIZE) ?? countIn(query, 'pageSize', MAX_PAGE_SIZE);
  const size = asked ?? (number === undefined && unasked === 'largest' ? MAX_PAGE_SIZE : USUAL_PAGE_SIZE);
  return { number: number ?? 1, size, offset: ((number ?? 1) - 1) * size };
}

/** The `page` field of a list, and its `self`, `next` and `previous` links. */
export function pagingOf(
  { number, size }: Page,
  total: number,
  url: string,
  query: URLSearchParams,
): { page: object; links: Record<string, Link | undefined> } {
  const totalPages = Math.max(1, Math.ceil(total / size));
  const filters = [...query].filter(([key]) => !['page', 'size', 'pageNumber', 'pageSize'].includes(key));
  const to = (page: number): Link | undefined =>
    page < 1 || page > totalPages
      ? undefined
      : link(`${url}?${new URLSearchParams([...filters, ['size', `${size}`], ['page', `${page}`]]).toString()}`);
  return {
    page: { number, size, totalElements: total, totalPages },
    links: { self: link(url), next: to(number + 1), previous: to(number - 1) },
  };
}
