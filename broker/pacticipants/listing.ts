import { sql } from 'kysely';
import { fromJsonText, jsonRows } from '../db/json.js';
import { contains } from '../db/search.js';
import type { Db } from '../db/tables.js';
import type { Page } from '../http/paging.js';
import type { Pacticipant } from './queries.js';

export interface ListedPacticipant extends Pacticipant {
  readonly labels: readonly string[];
  readonly latestVersion: string | null;
}

export interface PacticipantFilter {
  readonly id?: number;
  readonly label?: string;
  /** A part of the name, in any letter case. */
  readonly search?: string;
}

export async function listPacticipants(
  db: Db,
  { id, label, search }: PacticipantFilter,
  { size, offset }: Pick<Page, 'size' | 'offset'> = { size: 1, offset: 0 },
): Promise<{ pacticipants: ListedPacticipant[]; total: number }> {
  let matching = db.selectFrom('pacticipants as p');
  if (id !== undefined) matching = matching.where('p.id', '=', id);
  if (search !== undefined) matching = matching.where(contains('p.name', search));
  if (label !== undefined) {
    matching = matching.where('p.id', 'in', db.selectFrom('labels').select('pacticipant_id').where('name', '=', label));
  }
  const rows = await matching
    .selectAll('p')
    .select(({ selectFrom }) => [
      selectFrom('labels')
        .whereRef('pacticipant_id', '=', 'p.id')
        .select(({ ref }) => jsonRows({ name: ref('labels.name') }).as('labels'))
        .$asScalar()
        .as('labels'),
      selectFrom('versions')
        .whereRef('pacticipant_id', '=', 'p.id')
        .select('number')
        .orderBy('versions.id', 'desc')
        .limit(1)
        .as('latestVersion'),
    ])
    .orderBy(sql`lower(p.name)`)
    .orderBy('p.id')
    .limit(size)
    .offset(offset)
    .execute();
  const { total } = await matching.select(({ fn }) => fn.countAll<number>().as('total')).executeTakeFirstOrThrow();
  const labelsOf = (row: (typeof rows)[number]): string[] => fromJsonText(row.labels).map(({ name }) => name);
  return { pacticipants: rows.map((row) => ({ ...row, labels: labelsOf(row).sort() })), total };
}
