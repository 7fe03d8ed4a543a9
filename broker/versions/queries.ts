import { sql } from 'kysely';
import { now, type Time } from '../db/clock.js';
import { onlyRow, statement, type Arguments } from '../db/statement.js';
import type { Db } from '../db/tables.js';
import type { Ref, Version } from '../gate/evidence.js';
import type { Page } from '../http/paging.js';
import { notFound } from '../http/problem.js';
import { requirePacticipant } from '../pacticipants/queries.js';
import { noSuchVersion } from './describe.js';
import { loadVersions } from './details.js';
import { resolveSelector, type Selector } from './selectors.js';

/** The one version that a selector picks. Throws a 404 that says what is missing. */
export async function requireVersion(db: Db, selector: Selector): Promise<Version> {
  const [version] = (await loadVersions(db, await resolveSelector(db, selector))).values();
  if (version !== undefined) return version;
  await requirePacticipant(db, selector.pacticipant);
  throw notFound(noSuchVersion(selector));
}

export interface EnsuredVersion {
  readonly id: number;
  readonly createdAt: Time;
  readonly isNew: boolean;
}

const upsert = statement(
  (db, argument: Arguments<{ pacticipantId: number; number: string; buildUrl: string | null; time: Time }>) =>
    db
      .insertInto('versions')
      .values({
        pacticipant_id: argument('pacticipantId'),
        number: argument('number'),
        build_url: argument('buildUrl'),
        created_at: argument('time'),
        updated_at: argument('time'),
      })
      .onConflict((conflict) =>
        conflict
          .columns(['number', 'pacticipant_id'])
          .doUpdateSet({ build_url: sql`coalesce(excluded.build_url, versions.build_url)` }),
      )
      .returning(['id', 'created_at']),
);

/** Also locks the version until the transaction ends, so that writers of one version take turns. */
export async function ensureVersion(
  db: Db,
  pacticipantId: number,
  number: string,
  buildUrl: string | null = null,
): Promise<EnsuredVersion> {
  const time = now();
  const row = onlyRow(await upsert(db, { pacticipantId, number, buildUrl: buildUrl === '' ? null : buildUrl, time }));
  return { id: row.id, createdAt: row.created_at, isNew: row.created_at === time };
}

export type RefName = Pick<Ref, 'kind' | 'name'>;

/** Newest first. */
export async function listVersions(
  db: Db,
  pacticipantId: number,
  { size, offset }: Pick<Page, 'size' | 'offset'>,
  ref?: RefName,
): Promise<Version[]> {
  const rows = await idsOf(db, pacticipantId, ref).orderBy('id', 'desc').limit(size).offset(offset).execute();
  return [
    ...(
      await loadVersions(
        db,
        rows.map(({ id }) => id),
      )
    ).values(),
  ];
}

export async function countVersions(db: Db, pacticipantId: number, ref?: RefName): Promise<number> {
  const counting = idsOf(db, pacticipantId, ref).clearSelect();
  return (await counting.select(({ fn }) => fn.countAll<number>().as('total')).executeTakeFirstOrThrow()).total;
}

function idsOf(db: Db, pacticipantId: number, ref?: RefName) {
  const source =
    ref === undefined
      ? db.selectFrom('versions').select('id').where('pacticipant_id', '=', pacticipantId)
      : db
          .selectFrom('ref_versions')
          .select('version_id as id')
          .where('pacticipant_id', '=', pacticipantId)
          .where('kind', '=', ref.kind)
          .where('name', '=', ref.name);
  return db.selectFrom(sql<{ id: number }>`${source}`.as('listed')).select('id');
}
