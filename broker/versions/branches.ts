import { sql } from 'kysely';
import type { Time } from '../db/clock.js';
import { contains } from '../db/search.js';
import type { Db } from '../db/tables.js';
import type { Page } from '../http/paging.js';

export interface Branch {
  readonly name: string;
  readonly createdAt: Time;
  /** When its head was put on it. */
  readonly updatedAt: Time;
  /** The head's number. Null when its versions have all been deleted. */
  readonly head: string | null;
}

/** The most recently changed first. `search` is a part of the name. */
export async function listBranches(
  db: Db,
  pacticipantId: number,
  { name, search }: { readonly name?: string; readonly search?: string },
  { size, offset }: Pick<Page, 'size' | 'offset'> = { size: 1, offset: 0 },
): Promise<{ branches: Branch[]; total: number }> {
  let matching = db
    .selectFrom('refs as r')
    .where('r.pacticipant_id', '=', pacticipantId)
    .where('r.kind', '=', 'branch');
  if (name !== undefined) matching = matching.where('r.name', '=', name);
  if (search !== undefined) matching = matching.where(contains('r.name', search));
  const head = db
    .selectFrom('ref_versions as h')
    .innerJoin('versions as v', 'v.id', 'h.version_id')
    .where('h.pacticipant_id', '=', pacticipantId)
    .where('h.kind', '=', 'branch')
    .where('h.name', '=', sql.ref<string>('r.name'))
    .orderBy('h.version_id', 'desc')
    .limit(1);
  const branches = await matching
    .select(({ fn }) => [
      'r.name',
      'r.created_at as createdAt',
      fn.coalesce(head.select('h.created_at').$asScalar(), 'r.created_at').as('updatedAt'),
      head.select('v.number').as('head'),
    ])
    .orderBy('updatedAt', 'desc')
    .limit(size)
    .offset(offset)
    .execute();
  const { total } = await matching.select(({ fn }) => fn.countAll<number>().as('total')).executeTakeFirstOrThrow();
  return { branches, total };
}
