import { sql, type Expression } from 'kysely';
import type { ContractKind } from '../../contracts/findings.js';
import type { Time } from '../db/clock.js';
import { fromJsonText, jsonRows, listed, numberIn, type JsonText } from '../db/json.js';
import { byShape, statement, type Arguments } from '../db/statement.js';
import type { Db, Flag } from '../db/tables.js';
import type { Pair, Replay, Version } from '../gate/evidence.js';
import type { Survey } from '../gate/survey.js';
import { newestResultId } from '../verifications/queries.js';
import { detailColumns, versionFrom } from '../versions/details.js';
import {
  shapeOf,
  versionsPicked,
  versionsSelected,
  type FilterShape,
  type Selector,
  type VersionFilter,
} from '../versions/selectors.js';

export interface ResultColumns {
  readonly resultId: number | null;
  readonly success: Flag | null;
  readonly verifiedAt: Time | null;
  readonly failures: JsonText<string[]> | null;
}

export interface PairColumns extends ResultColumns {
  readonly contractId: number;
  readonly kind: ContractKind;
  readonly hash: string;
  readonly publishedAt: Time;
  readonly providerName: string;
  readonly providerVersionId: number | null;
}

interface Values extends Selector {
  ids: { id: number }[];
  'target version': string;
  'target branch': string;
  'target tag': string;
  'target environment': string;
}

interface Shape {
  /** Without one, the named versions come as ids. */
  readonly selector: FilterShape | undefined;
  readonly target: FilterShape | undefined;
}

interface Entry {
  id: number;
  pacticipant_id: number;
}

type WithLists = Record<'named', Entry> & Record<'considered', Entry & { is_named: Flag }>;

/** One statement, and so one moment: the named versions, those in the target that they deal with, and their results. */
const gathering = byShape(({ selector, target }: Shape) =>
  statement((base, argument: Arguments<Partial<Values>>) => {
    const db = base.withTables<WithLists>();
    const named = selector
      ? versionsSelected(base, selector, argument)
      : base
          .selectFrom(listed(argument('ids'), 'asked'))
          .innerJoin('versions as m', (join) => join.on('m.id', '=', numberIn('asked', 'id')))
          .select(['m.id', 'm.pacticipant_id']);
    const related = db
      .selectFrom('named')
      .select('pacticipant_id as id')
      .union(
        db
          .selectFrom('named')
          .innerJoin('publications as pu', 'pu.version_id', 'named.id')
          .select('pu.provider_id as id'),
      )
      .union(
        db
          .selectFrom('named')
          .innerJoin('integrations as i', 'i.provider_id', 'named.pacticipant_id')
          .select('i.consumer_id as id'),
      );
    const ownRows = db.selectFrom('named').select(['id', 'pacticipant_id', sql.lit<Flag>(1).as('is_named')]);
    const there = target && versionsPicked(base, related, target, (name) => argument(`target ${name}`));
    const considered = there ? ownRows.unionAll(there.select(sql.lit<Flag>(0).as('is_named'))) : ownRows;

    return db
      .with(
        (cte) => cte('named').materialized(),
        () => sql<Entry>`${named}`,
      )
      .with(
        (cte) => cte('considered').materialized(),
        () => considered,
      )
      .selectFrom('considered as own')
      .innerJoin('versions as v', 'v.id', 'own.id')
      .innerJoin('pacticipants as p', 'p.id', 'v.pacticipant_id')
      .select(detailColumns())
      .select(['own.is_named', sql<JsonText<PairColumns[]>>`${pairsOfOwn(base)}`.as('pairs')]);
  }),
);

function pairsOfOwn(base: Db): Expression<unknown> {
  const db = base.withTables<WithLists>();
  const isNamed = (alias: string): Expression<boolean> => sql`${sql.ref(`${alias}.is_named`)} = 1`;
  return db
    .selectFrom('publications as pu')
    .innerJoin('contracts as c', 'c.id', 'pu.contract_id')
    .innerJoin('pacticipants as provider', 'provider.id', 'pu.provider_id')
    .leftJoin('considered as other', (join) =>
      join.onRef('other.pacticipant_id', '=', 'pu.provider_id').on(({ or }) => or([isNamed('own'), isNamed('other')])),
    )
    .leftJoin('verifications as r', (join) => join.on('r.id', '=', newestResultId(base, 'pu.contract_id', 'other.id')))
    .where('pu.version_id', '=', sql.ref<number>('own.id'))
    .where((eb) => eb.or([isNamed('own'), eb('pu.provider_id', 'in', db.selectFrom('named').select('pacticipant_id'))]))
    .select(({ ref }) =>
      jsonRows<PairColumns>({
        contractId: ref('c.id'),
        kind: ref('pu.kind'),
        hash: ref('c.hash'),
        publishedAt: ref('pu.created_at'),
        providerName: ref('provider.name'),
        providerVersionId: ref('other.id'),
        resultId: ref('r.id'),
        success: ref('r.success'),
        verifiedAt: ref('r.created_at'),
        failures: ref('r.failures'),
      }).as('pairs'),
    );
}

/** The survey, as far as the database knows it: without static checks and comparisons. */
export async function gather(
  db: Db,
  subject: Selector | readonly number[],
  target: VersionFilter | undefined,
): Promise<Survey> {
  const isSelector = 'pacticipant' in subject;
  const rows = await gathering({
    selector: isSelector ? shapeOf(subject) : undefined,
    target: target && shapeOf(target),
  })(db, {
    ...(isSelector ? subject : { ids: [...new Set(subject)].map((id) => ({ id })) }),
    'target branch': target?.branch,
    'target tag': target?.tag,
    'target environment': target?.environment,
  });

  // A version comes once if it is named, and once for each way in which it is there.
  const versions = new Map<number, Version>();
  const [named, there] = [new Set<Version>(), new Set<Version>()];
  for (const row of rows) {
    const version = versions.get(row.id) ?? versionFrom(row);
    versions.set(row.id, version);
    (row.is_named ? named : there).add(version);
  }
  const pairs = new Map<string, Pair>();
  for (const row of rows) {
    for (const columns of fromJsonText(row.pairs)) {
      const pair = pairFrom(row.id, columns, versions);
      if (pair) pairs.set(`${row.id} ${columns.contractId} ${pair.provider?.id ?? ''}`, pair);
    }
  }
  return { named: [...named], missing: [], there: [...there], target, pairs: [...pairs.values()], comparisons: [] };
}

/** Undefined when the consumer version has just been deleted. */
export function pairFrom(
  consumerVersionId: number,
  columns: PairColumns,
  versions: ReadonlyMap<number, Version>,
): Pair | undefined {
  const { contractId: id, kind, hash, publishedAt, providerName, providerVersionId } = columns;
  const consumer = versions.get(consumerVersionId);
  const provider = versions.get(providerVersionId ?? -1) ?? null;
  return (
    consumer && {
      consumer,
      contract: { id, kind, hash, publishedAt },
      providerName,
      provider,
      replay: provider && replayFrom(columns),
      check: null,
    }
  );
}

export function replayFrom({ resultId: id, success, verifiedAt: at, failures }: ResultColumns): Replay | null {
  return id === null || at === null
    ? null
    : { id, success: success === 1, at, failures: success || !failures ? [] : fromJsonText(failures) };
}
