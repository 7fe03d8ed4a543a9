import { sql, type Expression, type SelectQueryBuilder } from 'kysely';
import { byShape, statement, type Arguments } from '../db/statement.js';
import type { Db, RefKind, Tables } from '../db/tables.js';

/** Picks among the versions of one pacticipant. Every field that is set must hold. */
export interface VersionFilter {
  readonly version?: string;
  readonly branch?: string;
  readonly tag?: string;
  readonly environment?: string;
  /** The head of the main branch. */
  readonly mainBranch?: boolean;
  readonly latest?: boolean;
}

export interface Selector extends VersionFilter {
  readonly pacticipant: string;
}

/** Which fields of a filter are set. */
export type FilterShape = Readonly<Record<keyof VersionFilter, boolean>>;

export function shapeOf({
  version,
  branch,
  tag,
  environment,
  mainBranch = false,
  latest = false,
}: VersionFilter): FilterShape {
  return {
    version: version !== undefined,
    branch: branch !== undefined,
    tag: tag !== undefined,
    environment: environment !== undefined,
    mainBranch,
    latest: latest || mainBranch,
  };
}

type FilterValue = 'version' | 'branch' | 'tag' | 'environment';

type FilterValues = (name: FilterValue) => Expression<string>;

interface Match {
  id: number;
  pacticipant_id: number;
}

type Matches = SelectQueryBuilder<Tables & { m: Match }, 'm', Match>;

/**
 * The versions that a filter picks, for each row of `owners`. The id is null where an owner has no latest version.
 * Each test is a table of its own, and the narrowest one leads, so that a head is the last entry of an index.
 */
export function versionsPicked(
  db: Db,
  owners: Expression<{ id: number }>,
  shape: FilterShape,
  value: FilterValues,
): Matches {
  const [leading, ...others] = testsOf(db, shape, value);
  const from = (test: Expression<Match>, alias: string) => sql<Match>`${test}`.as(alias);
  const holds = others.map(
    (test) =>
      sql<boolean>`exists (select 1 from ${from(test, 'o')} where o.pacticipant_id = t.pacticipant_id and o.id = t.id)`,
  );
  const condition = sql.join([sql`t.pacticipant_id = owner.id`, ...holds], sql` and `);
  const lead = from(leading ?? db.selectFrom('versions').select(['id', 'pacticipant_id']), 't');
  const picked = shape.latest
    ? sql<Match>`(select owner.id as pacticipant_id, (select t.id from ${lead} where ${condition} order by t.id desc limit 1) as id from ${owners} as owner)`
    : sql<Match>`(select t.pacticipant_id, t.id from ${owners} as owner cross join ${lead} where ${condition})`;
  return db.selectFrom(picked.as('m')).select(['m.id', 'm.pacticipant_id']);
}

function testsOf(db: Db, shape: FilterShape, value: FilterValues): Expression<Match>[] {
  const onRef = (kind: RefKind, name: Expression<string | null>): Expression<Match> =>
    db
      .selectFrom('ref_versions')
      .select(['version_id as id', 'pacticipant_id'])
      .where('kind', '=', sql.lit(kind))
      .where('name', '=', name);
  const tests: Expression<Match>[] = [];
  if (shape.version)
    tests.push(db.selectFrom('versions').select(['id', 'pacticipant_id']).where('number', '=', value('version')));
  if (shape.environment) {
    const environment = db.selectFrom('environments').select('id').where('name', '=', value('environment'));
    tests.push(
      db
        .selectFrom('deployments')
        .select(['version_id as id', 'pacticipant_id'])
        .where('ended_at', 'is', null)
        .where('environment_id', '=', environment),
    );
  }
  if (shape.tag) tests.push(onRef('tag', value('tag')));
  if (shape.branch) tests.push(onRef('branch', value('branch')));
  if (shape.mainBranch) {
    const main = db.selectFrom('pacticipants').select('main_branch').where('id', '=', sql.ref<number>('owner.id'));
    tests.push(onRef('branch', main.$asScalar()));
  }
  return tests;
}

/** The versions that a selector picks. */
export function versionsSelected(
  db: Db,
  shape: FilterShape,
  argument: (name: FilterValue | 'pacticipant') => Expression<string>,
): Matches {
  const owner = db.selectFrom('pacticipants').select('id').where('name', '=', argument('pacticipant'));
  return versionsPicked(db, owner, shape, argument);
}

const resolving = byShape((shape: FilterShape) =>
  statement((db, argument: Arguments<Selector & { limit: number }>) =>
    versionsSelected(db, shape, argument).distinct().limit(argument('limit')),
  ),
);

/** The ids of a selector's versions, at most `limit` of them. */
export async function resolveSelector(db: Db, selector: Selector, limit = 1): Promise<number[]> {
  const rows: { id: number | null }[] = await resolving(shapeOf(selector))(db, { ...selector, limit });
  return rows.flatMap(({ id }) => id ?? []);
}
