import { sql, type Expression, type SqlBool } from 'kysely';
import type { ExportRecord, RecordType } from '../../contracts/export-file/records.js';
import type { Time } from '../db/clock.js';
import { listed, numberIn } from '../db/json.js';
import type { Db } from '../db/tables.js';
import type { Importing } from './importing.js';
import { inPages } from './pages.js';

export const deletionKey = (path: string, time: Time): string => `${time} ${path}`;

export async function ownDeletionsOf(db: Db): Promise<Set<string>> {
  const keys = new Set<string>();
  const all = db.selectFrom('deletions').select(['id', 'path', 'created_at']);
  for await (const { path, created_at } of inPages(all, { id: 'id' })) keys.add(deletionKey(path, created_at));
  return keys;
}

/**
 * Finds what the broker knows of the file's pacticipants that the file does not. Without any such thing, the file
 * continues the broker's history, and its verdicts are the right ones.
 */
export class Divergence {
  readonly #inFile = new Map<RecordType, number>();

  constructor(private readonly into: Importing) {}

  note(record: ExportRecord): void {
    if (record.type === 'deployment' && record.endedAt !== null) return;
    this.#inFile.set(record.type, (this.#inFile.get(record.type) ?? 0) + 1);
  }

  /** Sentences, once every record is stored: the broker then has more rows than the file only if some are its own. */
  async find(): Promise<string[]> {
    const { db, pacticipants, brokerIsAhead, ownDeletions } = this.into;
    const known = [...pacticipants].filter(([, { wasKnown }]) => wasKnown).map(([name]) => name);
    if (known.length === 0) return [];
    const about = `For ${known.slice(0, 3).join(', ')}${known.length > 3 ? ' or others' : ''}`;
    const found = brokerIsAhead.slice(0, 10);
    for (const [type, things, rows] of rowsAbout(db, [...pacticipants.values()])) {
      const counting = db.selectFrom(sql`${rows}`.as('counted')).select(({ fn }) => fn.countAll<number>().as('total'));
      const extra = (await counting.executeTakeFirstOrThrow()).total - (this.#inFile.get(type) ?? 0);
      if (extra > 0) found.push(`${about}, the broker has ${things} that the import lacks (${extra}).`);
    }
    // What was deleted here, such as an approval, would come back.
    const deleted = [...ownDeletions].find((key) => !/^\S+ \/(webhooks|tokens)\b/.test(key));
    return deleted === undefined ? found : [...found, `The broker has deleted something since: ${deleted}.`];
  }
}

function rowsAbout(db: Db, pacticipants: readonly { id: number }[]): [RecordType, string, Expression<unknown>][] {
  const ids = db.selectFrom(listed(pacticipants, 'own')).select(numberIn('own', 'id').as('id'));
  const isOwn = (column: string): Expression<SqlBool> => sql`${sql.ref(column)} in ${ids}`;
  const isEither = sql<boolean>`(${isOwn('consumer_id')} or ${isOwn('provider_id')})`;
  const one = sql.lit(1).as('one');
  const results = db.selectFrom('contracts as c').innerJoin('verifications as r', 'r.contract_id', 'c.id');
  const live = db.selectFrom('deployments').where('ended_at', 'is', null);
  return [
    ['version', 'versions', db.selectFrom('versions').select(one).where(isOwn('pacticipant_id'))],
    ['ref-version', 'branches or tags', db.selectFrom('ref_versions').select(one).where(isOwn('pacticipant_id'))],
    ['publication', 'contracts', db.selectFrom('publications').select(one).where(isEither)],
    ['verification', 'results', results.select(one).where(isEither)],
    ['spec-publication', 'specs', db.selectFrom('spec_publications').select(one).where(isOwn('provider_id'))],
    ['approval', 'approvals', db.selectFrom('approvals').select(one).where(isOwn('provider_id'))],
    ['deployment', 'live deployments or releases', live.select(one).where(isOwn('pacticipant_id'))],
  ];
}
