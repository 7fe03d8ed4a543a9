import { DefaultQueryExecutor, sql } from 'kysely';
import { onTestFinished, vi } from 'vitest';
import { openDatabase } from '../../broker/db/open.js';
import { preparedName } from '../../broker/db/statement.js';

const growing = /^(versions|ref_versions|publications|contracts|verifications|deployments|spec_publications)$/;

/** Each service gets more versions, with the branch, contracts, specs and results of its v1, and a past deployment. */
export async function addVersions(db, from, to) {
  const steps = [
    `with recursive n (i) as (select ${from} union all select i + 1 from n where i < ${to})
     insert into versions (pacticipant_id, number, created_at, updated_at)
     select pacticipant_id, 'n' || (10000 + i), created_at, updated_at from n, versions where number = 'v1' order by i`,
    ...Object.entries({
      'ref_versions (version_id': 'pacticipant_id, kind, name, created_at',
      'publications (version_id': 'provider_id, kind, consumer_id, contract_id, created_at',
      'spec_publications (version_id': 'kind, provider_id, hash, content_type, proven, created_at',
      'verifications (provider_version_id': 'contract_id, success, wip, created_at, failures',
    }).map(([target, columns]) => {
      const [table, owner] = target.split(' (');
      return `insert into ${target}, ${columns}) select v.id, ${columns.replace(/\w+/g, 'old.$&')}
        from ${table} old join versions first on first.id = old.${owner} and first.number = 'v1'
        join versions v on v.pacticipant_id = first.pacticipant_id and v.number >= 'n${10000 + from}' and v.number < 'o'`;
    }),
    `insert into deployments
       (uuid, kind, environment_id, pacticipant_id, version_id, application_instance, created_at, ended_at)
     select 'd' || v.id, 'deployment', e.id, v.pacticipant_id, v.id, '', v.created_at, v.created_at
     from versions v, environments e where e.name = 'prod' and v.number >= 'n${10000 + from}' and v.number < 'o'`,
  ];
  for (const step of steps) await sql.raw(step).execute(db);
}

/** The rows that PostgreSQL reads for a query, under the plan that the broker's connections use. */
async function rowsRead(db, { sql: text, parameters }, prepared) {
  const values = parameters.length > 0 ? sql`(${sql.join(parameters.map((each) => sql.lit(each)))})` : sql``;
  if (preparedName(text) === undefined || !prepared.includes(text))
    await sql.raw(`prepare measured_${prepared.push(text) - 1} as ${text}`).execute(db);
  const name = sql.raw(`measured_${prepared.lastIndexOf(text)}`);
  const { rows } = await sql`explain (analyze, timing off, format json) execute ${name} ${values}`.execute(db);
  const total = ({ Plans = [], ...node }) =>
    Plans.map(total).reduce((a, b) => a + b, 0) +
    (node['Relation Name'] ? (node['Actual Rows'] + (node['Rows Removed by Filter'] ?? 0)) * node['Actual Loops'] : 0);
  return total(JSON.parse(rows[0]['QUERY PLAN'])[0].Plan);
}

/** SQLite does not count what it reads, so its plan must show that it only searches the tables that grow. */
async function scansIn(db, query) {
  const { rows } = await db.executeQuery({ ...query, sql: `explain query plan ${query.sql}` });
  const tableOf = (name) => new RegExp(`"(\\w+)" as "${name}"`).exec(query.sql)?.[1] ?? name;
  return rows
    .map(({ detail }) => detail)
    .filter((detail) => /^SCAN|AUTOMATIC|ANY\(/.test(detail) && growing.test(tableOf(detail.split(' ')[1])));
}

/** A second connection to a broker's database, and a way to learn what a request makes the broker read there. */
export async function watchQueries(broker) {
  const { db } = await openDatabase(broker.databaseUrl, 1);
  const spy = vi.spyOn(DefaultQueryExecutor.prototype, 'executeQuery');
  onTestFinished(() => (spy.mockRestore(), db.destroy()));
  const isSqlite = broker.databaseUrl.startsWith('sqlite');
  const prepared = [];

  /** Until then PostgreSQL keeps the plan of each prepared statement, as it does on the broker's connections. */
  const planAgain = () => isSqlite || sql`discard plans`.execute(db);

  async function measure(request) {
    await request();
    spy.mockClear();
    const reply = await request();
    // The outbox polls by itself.
    const ran = spy.mock.calls
      .map(([query], index) => ({ query, result: spy.mock.settledResults[index].value }))
      .filter(({ query }) => query.query.kind === 'SelectQueryNode' && !query.sql.includes('webhook'));
    const cost = { statements: ran.length, returned: 0, read: 0, scans: [] };
    for (const { query, result } of ran) {
      cost.returned += result.rows.length;
      if (isSqlite) cost.scans.push(...(await scansIn(db, query)));
      else cost.read += await rowsRead(db, query, prepared);
    }
    return { reply, cost };
  }
  return { db, measure, planAgain };
}
