import { halTime } from '../db/clock.js';
import { listed, numberIn } from '../db/json.js';
import { link, selfOnly, type Link } from '../http/links.js';
import { pageIn } from '../http/paging.js';
import { hal, route, type Call, type Reply, type Route } from '../http/route.js';
import { requirePacticipant } from '../pacticipants/queries.js';
import { pacticipantMention, versionMention } from '../pacticipants/views.js';
import { requireIntegration, type IntegrationCall } from './find.js';
import { listPacts, type PactFilter, type PublishedPact } from './queries.js';
import { integrationPath } from './routes.js';
import { pactLink, pactTitle } from './views.js';

const providerPath = '/pacts/provider/:provider';

const ofIntegration = [
  ['/versions', {}, 'pacts'],
  ['/tag/:tag', {}, 'pacts that have a tag'],
  ['/branch/versions', { mainBranch: true }, 'pacts on the main branch'],
  ['/branch/latest/versions', { mainBranch: true, latest: true }, 'latest pact on the main branch'],
  ['/branch/:branch', {}, 'pacts on a branch'],
  ['/branch/:branch/latest/versions', { latest: true }, 'latest pact on a branch'],
] as const;

const ofProvider = [
  ['', {}, 'pacts'],
  ['/latest', { latest: true }, 'latest pacts'],
  ['/latest/:tag', { latest: true }, 'latest pacts that have a tag'],
  ['/tag/:tag', {}, 'pacts that have a tag'],
  ['/branch', { mainBranch: true }, 'pacts on main branches'],
  ['/branch/latest', { mainBranch: true, latest: true }, 'latest pacts on main branches'],
  ['/branch/:branch', {}, 'pacts on a branch'],
  ['/branch/:branch/latest', { latest: true }, 'latest pacts on a branch'],
] as const;

export const pactListRoutes: Route[] = [
  route('GET', '/pacts/latest', { summary: 'List the latest pact of each integration', handle: listLatest }),
  ...ofIntegration.flatMap(([tail, filter, things]) => [
    route('GET', `${integrationPath}${tail}`, {
      summary: `List an integration's ${things}`,
      handle: (call) => listOfIntegration(call, filter),
    }),
    route('DELETE', `${integrationPath}${tail}`, {
      summary: `Delete an integration's ${things}`,
      handle: (call) => remove(call, filter),
    }),
  ]),
  ...ofProvider.map(([tail, filter, things]) =>
    route('GET', `${providerPath}${tail}`, {
      summary: `List a provider's ${things}`,
      handle: (call) => listOfProvider(call, filter),
    }),
  ),
];

function refsIn({ optionalParam }: Call): PactFilter {
  return { branch: optionalParam('branch'), tag: optionalParam('tag') };
}

/** A page of pacts, with the links to it and to the next. */
async function pageOf(
  call: Call,
  filter: PactFilter,
): Promise<{ pacts: PublishedPact[]; paging: Record<string, Link | undefined> }> {
  const { number, size, offset } = pageIn(call.query, 'largest');
  const pacts = await listPacts(call.db, { ...refsIn(call), ...filter }, { size: size + 1, offset });
  const url = call.links.at(call.request.url?.split('?')[0] ?? '');
  const next = pacts.length > size ? link(`${url}?size=${size}&page=${number + 1}`) : undefined;
  return { pacts: pacts.slice(0, size), paging: { self: link(url), next } };
}

async function listOfIntegration(call: IntegrationCall, filter: PactFilter): Promise<Reply> {
  const { links, param } = call;
  const { pacts, paging } = await pageOf(call, { ...filter, ...(await requireIntegration(call.db, call)) });
  const [consumer, provider] = [param('consumer'), param('provider')].map((name) =>
    link(links.pacticipant(name), name),
  );
  const each = pacts.map((pact) => pactLink(links, pact));
  return hal({
    _embedded: {
      pacts: pacts.map((pact) => ({
        createdAt: halTime(pact.createdAt),
        _embedded: { consumerVersion: versionMention(links, pact.consumer, pact.version) },
        _links: { self: pactLink(links, pact) },
      })),
    },
    _links: {
      ...paging,
      consumer,
      provider,
      'pb:consumer': consumer,
      'pb:provider': provider,
      'pact-versions': each,
      'pb:pact-versions': each,
    },
  });
}

async function listOfProvider(call: Call<'provider'>, filter: PactFilter): Promise<Reply> {
  const { id, name } = await requirePacticipant(call.db, call.param('provider'));
  const { pacts, paging } = await pageOf(call, { ...filter, providerId: id });
  const provider = link(call.links.pacticipant(name), name);
  const each = pacts.map((pact) => ({ ...pactLink(call.links, pact), name: pact.consumer, title: pactTitle(pact) }));
  return hal({ _links: { ...paging, 'pb:provider': provider, 'pb:pacts': each, provider, pacts: each } });
}

async function listLatest(call: Call): Promise<Reply> {
  const { links } = call;
  const { pacts, paging } = await pageOf(call, { latest: true });
  const latestLink = (pact: PublishedPact): Link =>
    link(`${links.integration('pacts', pact.provider, pact.consumer)}/latest`, pactTitle(pact));
  return hal({
    pacts: pacts.map((pact) => ({
      createdAt: halTime(pact.createdAt),
      _embedded: {
        consumer: {
          name: pact.consumer,
          _embedded: { version: versionMention(links, pact.consumer, pact.version) },
          _links: selfOnly(links.pacticipant(pact.consumer)),
        },
        provider: pacticipantMention(links, pact.provider),
      },
      _links: { self: [latestLink(pact), pactLink(links, pact)] },
    })),
    _links: { ...paging, 'pb:pacts': pacts.map(latestLink), pacts: pacts.map(latestLink) },
  });
}

function remove(call: IntegrationCall, filter: PactFilter): Promise<Reply> {
  return call.write(async (db) => {
    const integration = await requireIntegration(db, call);
    const pacts = await listPacts(db, { ...refsIn(call), ...filter, ...integration });
    const doomed = db
      .selectFrom(
        listed(
          pacts.map(({ versionId }) => ({ versionId })),
          'pact',
        ),
      )
      .select(numberIn('pact', 'versionId').as('id'));
    await db
      .deleteFrom('publications')
      .where('version_id', 'in', doomed)
      .where('provider_id', '=', integration.providerId)
      .where('kind', '=', 'pact')
      .execute();
    return hal({ _links: { index: link(call.links.base) } });
  });
}
