import { halTime } from '../db/clock.js';
import { contains } from '../db/search.js';
import { link, selfOnly } from '../http/links.js';
import { pageIn, pagingOf } from '../http/paging.js';
import { notFound } from '../http/problem.js';
import { nameIn } from '../http/query.js';
import { hal, noContent, route, type Call, type Reply, type Route } from '../http/route.js';
import { pacticipantMention, versionMention } from '../pacticipants/views.js';
import { requireIntegration } from '../pacts/find.js';
import { listPacts, type PactFilter } from '../pacts/queries.js';
import { pactLink } from '../pacts/views.js';
import { findVerification } from '../verifications/queries.js';

export const integrationRoutes: Route[] = [
  route('GET', '/integrations', { summary: 'List integrations', handle: list }),
  route('DELETE', '/integrations/provider/:provider/consumer/:consumer', {
    summary: 'Delete an integration, with its contracts and results',
    handle: (call) =>
      call.write(async (db) => {
        const { providerId, consumerId } = await requireIntegration(db, call);
        await db
          .deleteFrom('integrations')
          .where('provider_id', '=', providerId)
          .where('consumer_id', '=', consumerId)
          .returning('created_at')
          .executeTakeFirstOrThrow(() =>
            notFound(`${call.param('consumer')} has no contract with ${call.param('provider')}.`),
          );
        return noContent;
      }),
  }),
  route('GET', '/dashboard', {
    summary: 'List each latest pact with its latest result',
    handle: (call) => dashboard(call, {}),
  }),
  route('GET', '/dashboard/provider/:provider/consumer/:consumer', {
    summary: "Read an integration's latest pact with its latest result",
    handle: async (call) => dashboard(call, await requireIntegration(call.db, call)),
  }),
];

async function list({ db, links, query }: Call): Promise<Reply> {
  const [asked, search] = [pageIn(query, 'largest'), nameIn(query, 'q')];
  const all = db
    .selectFrom('integrations as i')
    .innerJoin('pacticipants as provider', 'provider.id', 'i.provider_id')
    .innerJoin('pacticipants as consumer', 'consumer.id', 'i.consumer_id');
  const matching = search
    ? all.where(({ or }) => or([contains('provider.name', search), contains('consumer.name', search)]))
    : all;
  const { total } = await matching.select(({ fn }) => fn.countAll<number>().as('total')).executeTakeFirstOrThrow();
  const rows = await matching
    .select(['provider.name as provider', 'consumer.name as consumer'])
    .orderBy('consumer.name')
    .orderBy('provider.name')
    .limit(asked.size)
    .offset(asked.offset)
    .execute();
  const paging = pagingOf(asked, total, links.at('/integrations'), query);
  const integrations = rows.map(({ provider, consumer }) => ({
    consumer: { name: consumer },
    provider: { name: provider },
    _links: {
      'pb:dashboard': link(links.integration('dashboard', provider, consumer)),
      'pb:matrix': link(links.integration('matrix', provider, consumer)),
      'pb:group': link(links.pacticipant(consumer)),
      'pb:delete_integration': link(links.integration('integrations', provider, consumer)),
    },
  }));
  return hal({ page: paging.page, _embedded: { integrations }, _links: paging.links });
}

async function dashboard({ db, links, query }: Call, filter: PactFilter): Promise<Reply> {
  const items = [];
  for (const pact of await listPacts(db, { ...filter, latest: true }, pageIn(query, 'largest'))) {
    const { provider, consumer, hash } = pact;
    const result = await findVerification(db, pact.contractId);
    items.push({
      consumer: { ...pacticipantMention(links, consumer), version: versionMention(links, consumer, pact.version) },
      provider: {
        ...pacticipantMention(links, provider),
        version: result ? versionMention(links, provider, result.providerVersion) : null,
      },
      pact: { createdAt: halTime(pact.createdAt), _links: { self: pactLink(links, pact) } },
      latestVerificationResult: result
        ? {
            success: result.success === 1,
            verifiedAt: halTime(result.created_at),
            _links: selfOnly(links.verification(provider, consumer, hash, result.id)),
          }
        : null,
      verificationStatus: result === undefined ? 'never' : result.success ? 'success' : 'failed',
    });
  }
  return hal({ items });
}
