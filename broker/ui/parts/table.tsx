import type { ComponentChildren, VNode } from 'preact';
import { plural } from '../../../contracts/text.js';
import { shortened } from '../text-width.js';

export type Column<Row> = readonly [title: string, cell: (row: Row) => ComponentChildren];

interface Props<Row> {
  readonly rows: readonly Row[];
  readonly columns: readonly Column<Row>[];
  /** What to say when there are no rows. */
  readonly empty?: string;
  /** The text by which a search field filters a row while it is typed in. */
  readonly searchText?: (row: Row) => string;
}

const MAX_ROWS = 200;

/** On a narrow screen each row becomes a list of its columns. */
export function Table<Row>({ rows, columns, empty = 'None.', searchText }: Props<Row>): VNode {
  if (rows.length === 0) return <p class="empty">{empty}</p>;
  return (
    <>
      <div class="table">
        <table>
          <thead>
            <tr>
              {columns.map(([title]) => (
                <th scope="col" title={title.length > 20 ? title : undefined}>
                  {shortened(title, 24)}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, MAX_ROWS).map((row) => (
              <tr data-search={searchText?.(row)}>
                {columns.map(([title, cell]) => (
                  <td data-label={title}>
                    <div>{cell(row)}</div>
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {rows.length > MAX_ROWS && <p class="soft">Not shown: {plural(rows.length - MAX_ROWS, 'more row')}.</p>}
    </>
  );
}
