import type { Db, Tables } from '../db/tables.js';
import { selfOnly } from '../http/links.js';
import { hal, route, type Route } from '../http/route.js';

export const metricsRoute: Route = route('GET', '/metrics', {
  summary: 'Metrics for Prometheus, or counts of what is stored for a client that asks for JSON',
  async handle({ request, metrics, db, links }) {
    if (/^application\/(hal\+)?json/.test(request.headers.accept ?? '')) {
      return hal({ ...(await counts(db)), _links: selfOnly(links.at('/metrics')) });
    }
    return { status: 200, contentType: 'text/plain; version=0.0.4; charset=utf-8', body: await metrics.text() };
  },
});

/** Under the Pact Broker's names. */
async function counts(db: Db): Promise<object> {
  const count = db.fn.countAll<number>().as('count');
  const rowsOf = (table: keyof Tables): Promise<{ count: number }> =>
    db.selectFrom(table).select(count).executeTakeFirstOrThrow();
  const results = await db.selectFrom('verifications').select(['success', count]).groupBy('success').execute();
  const [failureCount = 0, successCount = 0] = [0, 1].map(
    (flag) => results.find(({ success }) => success === flag)?.count,
  );
  return {
    pacticipants: await rowsOf('pacticipants'),
    pacticipantVersions: await rowsOf('versions'),
    integrations: await rowsOf('integrations'),
    pactPublications: await rowsOf('publications'),
    pactVersions: await rowsOf('contracts'),
    verificationResults: { count: successCount + failureCount, successCount, failureCount },
    tags: await db.selectFrom('ref_versions').select(count).where('kind', '=', 'tag').executeTakeFirstOrThrow(),
    environments: await rowsOf('environments'),
    specPublications: await rowsOf('spec_publications'),
  };
}
