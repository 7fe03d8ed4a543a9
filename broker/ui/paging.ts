import { countIn } from '../http/query.js';
import { withParameters } from './addresses.js';

export interface Paged<Row> {
  readonly rows: readonly Row[];
  readonly previous: string | undefined;
  readonly next: string | undefined;
}

/** The page that the parameter `key` asks for. It reads one row too many, so that nothing has to be counted. */
export async function paged<Row>(
  query: URLSearchParams,
  size: number,
  source: readonly Row[] | ((part: { size: number; offset: number }) => Promise<Row[]>),
  key = 'page',
): Promise<Paged<Row>> {
  const number = countIn(query, key, 1e6) ?? 1;
  const offset = (number - 1) * size;
  const found =
    typeof source === 'function' ? await source({ size: size + 1, offset }) : source.slice(offset, offset + size + 1);
  const to = (page: number): string => withParameters(query, { [key]: `${page}` });
  return {
    rows: found.slice(0, size),
    previous: number > 1 ? to(number - 1) : undefined,
    next: found.length > size ? to(number + 1) : undefined,
  };
}
