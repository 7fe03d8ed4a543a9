import { sql, type Expression } from 'kysely';
import type { Time } from '../db/clock.js';
import { listed, textIn } from '../db/json.js';
import { byShape, statement, type Arguments } from '../db/statement.js';
import type { Db, Flag, RefKind } from '../db/tables.js';
import { pactVersions } from '../pacts/queries.js';
import { hasPassed, providerRefs, type ProviderRefs } from './pending.js';
import type { PactSelector } from './selectors.js';

/** Why a consumer version may matter. `name` is that of the branch, the tag or the environment. */
export type Source = 'branch' | 'tag' | 'deployment' | 'release' | 'latest' | 'latest-tag' | 'all-tag';

export interface Candidate {
  readonly source: Source;
  readonly name: string;
  readonly consumer: string;
  readonly mainBranch: string | null;
  readonly versionId: number | null;
  readonly version: string | null;
  /** These are null when the version has no pact with the provider. */
  readonly contractId: number | null;
  readonly hash: string | null;
  readonly publishedAt: Time | null;
  /** Whether the pact is no longer pending, and no longer work in progress, for the provider's branch or tags. */
  readonly passed: Flag;
  readonly settled: Flag;
}

export interface Wants {
  readonly selectors: readonly PactSelector[];
  readonly pending: boolean;
  /** Asks for the head of every branch and tag. */
  readonly wip: boolean;
  readonly providerRefs: ProviderRefs;
}

interface Shape {
  readonly kinds: readonly PactSelector['kind'][];
  readonly pending: boolean;
  readonly wip: boolean;
  readonly refKind: RefKind | undefined;
}

type Names = { name: string }[];

interface Values {
  provider: string;
  branches: Names;
  latestTags: Names;
  allTags: Names;
  providerRefs: Names;
}

/** Every consumer version that the selectors could choose, in one statement. */
export function findCandidates(
  db: Db,
  provider: string,
  { selectors, pending, wip, providerRefs: refs }: Wants,
): Promise<Candidate[]> {
  const namesOf = (kind: 'branch' | 'latest-tag' | 'all-tag'): Names => {
    const names = selectors.flatMap((each) => (each.kind === kind ? [each.name, each.fallback ?? each.name] : []));
    return [...new Set(names)].map((name) => ({ name }));
  };
  const kinds = [...new Set(selectors.map(({ kind }) => kind))].sort();
  return finder({ kinds, pending, wip, refKind: refs?.kind })(db, {
    provider,
    branches: namesOf('branch'),
    latestTags: namesOf('latest-tag'),
    allTags: namesOf('all-tag'),
    providerRefs: refs?.names.map((name) => ({ name })) ?? [],
  });
}

const finder = byShape((shape: Shape) =>
  statement((db, argument: Arguments<Values>) => {
    const providerId = db.selectFrom('pacticipants').select('id').where('name', '=', argument('provider')).$asScalar();
    const consumers = db
      .selectFrom('integrations')
      .innerJoin('pacticipants as consumer', 'consumer.id', 'consumer_id')
      .where('provider_id', '=', providerId)
      .select(['provider_id', 'consumer_id', 'consumer.name as consumer', 'consumer.main_branch']);
    const asks = (wanted: boolean, when: 'pending' | 'wip'): Expression<Flag> =>
      wanted ? hasPassed(db, shape.refKind, when) : sql.lit(0);
    return db
      .with('consumers', () => consumers)
      .with(
        (cte) => cte('asking').materialized(),
        () => providerRefs(db, providerId, shape.refKind, argument('providerRefs')),
      )
      .with(
        (cte) => cte('found').materialized(),
        () => sourcesOf(db, shape, argument).reduce((all, next) => all.unionAll(next)),
      )
      .selectFrom('found as f')
      .leftJoin('publications as pu', (join) =>
        join
          .onRef('pu.version_id', '=', 'f.version_id')
          .onRef('pu.provider_id', '=', 'f.provider_id')
          .on('pu.kind', '=', sql.lit('pact')),
      )
      .leftJoin('contracts as c', 'c.id', 'pu.contract_id')
      .leftJoin('versions as v', 'v.id', 'pu.version_id')
      .select([
        'f.source',
        'f.name',
        'f.consumer',
        'f.main_branch as mainBranch',
        'f.version_id as versionId',
        'v.number as version',
      ])
      .select(['c.id as contractId', 'c.hash', 'pu.created_at as publishedAt'])
      .select([
        sql<Flag>`${asks(shape.pending, 'pending')}`.as('passed'),
        sql<Flag>`${asks(shape.wip, 'wip')}`.as('settled'),
      ]);
  }),
);

function sourcesOf(base: Db, { kinds, wip }: Shape, argument: Arguments<Values>) {
  const db = base.withTables<{
    consumers: { provider_id: number; consumer_id: number; consumer: string; main_branch: string | null };
  }>();
  const consumers = db.selectFrom('consumers as i');
  const columns = (source: Expression<Source>, name: Expression<string | null>, versionId: Expression<number | null>) =>
    [
      'i.provider_id',
      'i.consumer',
      'i.main_branch',
      sql<Source>`${source}`.as('source'),
      sql<string>`${name}`.as('name'),
      sql<number | null>`${versionId}`.as('version_id'),
    ] as const;
  const entries = (kind: Expression<RefKind>, name: Expression<string | null>) =>
    base
      .selectFrom('ref_versions as h')
      .select('h.version_id')
      .where('h.pacticipant_id', '=', sql.ref<number>('i.consumer_id'))
      .where('h.kind', '=', kind)
      .where('h.name', '=', name);
  const head = (kind: Expression<RefKind>, name: Expression<string | null>): Expression<number> =>
    entries(kind, name).orderBy('h.version_id', 'desc').limit(sql.lit(1)).$asScalar();
  const latestPact = (tag?: Expression<string | null>): Expression<number> =>
    pactVersions(base, tag && { kind: 'tag', name: tag })
      .limit(sql.lit(1))
      .$asScalar();
  const each = (list: 'branches' | 'latestTags' | 'allTags') => consumers.crossJoin(listed(argument(list), 'asked'));
  const [asked, main, branch] = [
    textIn('asked', 'name'),
    sql.ref<string | null>('i.main_branch'),
    sql.lit<RefKind>('branch'),
  ];
  const [refKind, refName] = [sql.ref<RefKind>('r.kind'), sql.ref<string>('r.name')];
  const has = (...wanted: PactSelector['kind'][]): boolean => wanted.some((kind) => kinds.includes(kind));

  const sources = [
    wip &&
      consumers
        .innerJoin('refs as r', 'r.pacticipant_id', 'i.consumer_id')
        .select(columns(refKind, refName, head(refKind, refName))),
    !wip && has('main-branch', 'default') && consumers.select(columns(branch, main, head(branch, main))),
    !wip && has('branch') && each('branches').select(columns(branch, asked, head(branch, asked))),
    has('latest', 'default') && consumers.select(columns(sql.lit('latest'), sql.lit(''), latestPact())),
    has('default') && consumers.select(columns(sql.lit('latest-tag'), main, latestPact(main))),
    has('latest-tag') && each('latestTags').select(columns(sql.lit('latest-tag'), asked, latestPact(asked))),
    has('all-tag') &&
      each('allTags')
        .innerJoin('ref_versions as r', (join) =>
          join
            .onRef('r.pacticipant_id', '=', 'i.consumer_id')
            .on('r.kind', '=', sql.lit('tag'))
            .on('r.name', '=', asked),
        )
        .select(columns(sql.lit('all-tag'), asked, sql.ref('r.version_id'))),
    has('live') &&
      consumers
        .innerJoin('deployments as d', (join) =>
          join.onRef('d.pacticipant_id', '=', 'i.consumer_id').on('d.ended_at', 'is', null),
        )
        .innerJoin('environments as e', 'e.id', 'd.environment_id')
        .select(columns(sql.ref('d.kind'), sql.ref('e.name'), sql.ref('d.version_id'))),
  ];
  return sources.filter((source) => source !== false);
}
