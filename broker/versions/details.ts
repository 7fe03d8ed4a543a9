import { expressionBuilder, type AliasedExpression, type Selectable } from 'kysely';
import { fromJsonText, jsonRows, listed, numberIn, type JsonText } from '../db/json.js';
import { statement, type Arguments } from '../db/statement.js';
import type { Db, Tables } from '../db/tables.js';
import type { Placement, Ref, Spec, Version } from '../gate/evidence.js';

type StoredRef = Omit<Ref, 'isHead'> & { readonly head: number | null };

interface VersionRow extends Selectable<Tables['versions']> {
  readonly pacticipant: string;
  readonly policy: Version['policy'];
  readonly main_branch: string | null;
  readonly refs: JsonText<StoredRef[]>;
  readonly live: JsonText<Placement[]>;
  readonly specs: JsonText<Spec[]>;
}

type DetailColumn = { [Name in keyof VersionRow]: AliasedExpression<VersionRow[Name], Name> }[keyof VersionRow];

/** The columns for `versionFrom`, in a query that has `versions as v` and its `pacticipants as p`. */
export function detailColumns(): DetailColumn[] {
  const { ref, selectFrom } = expressionBuilder<
    Tables & { v: Tables['versions']; p: Tables['pacticipants'] },
    'v' | 'p'
  >();
  const refs = selectFrom('ref_versions as r')
    .whereRef('r.version_id', '=', 'v.id')
    .select((eb) => {
      const head = eb
        .selectFrom('ref_versions as h')
        .select('h.version_id')
        .whereRef('h.pacticipant_id', '=', 'r.pacticipant_id')
        .whereRef('h.kind', '=', 'r.kind')
        .whereRef('h.name', '=', 'r.name')
        .orderBy('h.version_id', 'desc')
        .limit(eb.lit(1))
        .$asScalar();
      const fields = { kind: eb.ref('r.kind'), name: eb.ref('r.name'), createdAt: eb.ref('r.created_at'), head };
      return jsonRows<StoredRef>(fields).as('refs');
    });
  const live = selectFrom('deployments as d')
    .innerJoin('environments as e', 'e.id', 'd.environment_id')
    .whereRef('d.version_id', '=', 'v.id')
    .where('d.ended_at', 'is', null)
    .select((eb) =>
      jsonRows<Placement>({
        kind: eb.ref('d.kind'),
        uuid: eb.ref('e.uuid'),
        name: eb.ref('e.name'),
        display_name: eb.ref('e.display_name'),
        production: eb.ref('e.production'),
        created_at: eb.ref('e.created_at'),
      }).as('live'),
    );
  const specs = selectFrom('spec_publications as s')
    .whereRef('s.version_id', '=', 'v.id')
    .select((eb) =>
      jsonRows<Spec>({
        kind: eb.ref('s.kind'),
        hash: eb.ref('s.hash'),
        proven: eb.ref('s.proven'),
        publishedAt: eb.ref('s.created_at'),
      }).as('specs'),
    );
  return [
    ref('v.id').as('id'),
    ref('v.pacticipant_id').as('pacticipant_id'),
    ref('v.number').as('number'),
    ref('v.build_url').as('build_url'),
    ref('v.created_at').as('created_at'),
    ref('v.updated_at').as('updated_at'),
    ref('p.name').as('pacticipant'),
    ref('p.breaking_change_policy').as('policy'),
    ref('p.main_branch').as('main_branch'),
    refs.$asScalar().as('refs'),
    live.$asScalar().as('live'),
    specs.$asScalar().as('specs'),
  ];
}

export function versionFrom(row: VersionRow): Version {
  return {
    id: row.id,
    pacticipantId: row.pacticipant_id,
    pacticipant: row.pacticipant,
    policy: row.policy,
    mainBranch: row.main_branch,
    number: row.number,
    buildUrl: row.build_url,
    createdAt: row.created_at,
    updatedAt: row.updated_at,
    refs: fromJsonText(row.refs)
      .map(({ kind, name, createdAt, head }) => ({ kind, name, createdAt, isHead: head === row.id }))
      .sort((a, b) => (a.createdAt < b.createdAt ? -1 : 1)),
    live: fromJsonText(row.live),
    specs: fromJsonText(row.specs),
  };
}

const withIds = statement((db, argument: Arguments<{ ids: { id: number }[] }>) =>
  db
    .selectFrom(listed(argument('ids'), 'asked'))
    .innerJoin('versions as v', (join) => join.on('v.id', '=', numberIn('asked', 'id')))
    .innerJoin('pacticipants as p', 'p.id', 'v.pacticipant_id')
    .select(detailColumns()),
);

/** In the order of the ids, less any that has been deleted. */
export async function loadVersions(db: Db, ids: Iterable<number>): Promise<Map<number, Version>> {
  const unique = [...new Set(ids)];
  const rows = new Map((await withIds(db, { ids: unique.map((id) => ({ id })) })).map((row) => [row.id, row]));
  return new Map(unique.flatMap((id) => rows.get(id) ?? []).map((row) => [row.id, versionFrom(row)]));
}
