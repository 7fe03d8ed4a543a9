import { readTextBody } from '../http/body.js';
import { link } from '../http/links.js';
import { hal, route, type Call, type Reply, type Route } from '../http/route.js';
import { differenceOfPacts } from './difference.js';
import { requireContract, requireLatestPact, type IntegrationCall } from './find.js';
import { incomingPact } from './incoming.js';
import { writeMetadata } from './metadata.js';
import { contentOf, listPacts, type PactFilter, type PublishedPact } from './queries.js';
import { storePublication } from './store.js';
import { pactReply } from './views.js';

export const integrationPath = '/pacts/provider/:provider/consumer/:consumer';
const olderPath = '/pact/provider/:provider/consumer/:consumer';
const operationsPath = '/graphql-operations/provider/:provider/consumer/:consumer/version/:version';
const versionPath = `${integrationPath}/version/:version` as const;
const contentPath = `${integrationPath}/pact-version/:hash` as const;

const owner = ({ param }: IntegrationCall): string => param('consumer');

export const pactRoutes: Route[] = [
  ...([versionPath, `${integrationPath}/versions/:version`, `${olderPath}/version/:version`] as const).flatMap(
    (path) => [
      route('GET', path, { summary: "Read a consumer version's pact", handle: read }),
      route('PUT', path, { summary: 'Publish a pact', owner, handle: (call) => save(call, false) }),
      route('PATCH', path, { summary: 'Add interactions to a pact', owner, handle: (call) => save(call, true) }),
      route('DELETE', path, { summary: "Delete a consumer version's pact", handle: (call) => remove(call, 'pact') }),
    ],
  ),
  route('GET', contentPath, { summary: 'Read a pact by its content', handle: read }),
  route('GET', `${contentPath}/metadata/:metadata`, {
    summary: 'Read a pact that was chosen for verification',
    handle: read,
  }),

  route('GET', `${integrationPath}/latest`, { summary: 'Read the latest pact', handle: latest({}) }),
  route('GET', `${olderPath}/latest`, { summary: 'Read the latest pact', handle: latest({}) }),
  route('GET', `${integrationPath}/latest/:tag`, {
    summary: 'Read the latest pact that has a tag',
    handle: latest({}),
  }),
  route('GET', `${integrationPath}/latest-untagged`, {
    summary: 'Read the latest pact that has no tag',
    handle: latest({ untagged: true }),
  }),
  route('GET', `${integrationPath}/branch/latest`, {
    summary: 'Read the latest pact on the main branch',
    handle: latest({ mainBranch: true }),
  }),
  route('GET', `${integrationPath}/branch/:branch/latest`, {
    summary: 'Read the latest pact on a branch',
    handle: latest({}),
  }),
  route('GET', `${versionPath}/previous-distinct`, {
    summary: 'Read the last earlier pact with other content',
    handle: async (call) => latest({ distinctBefore: await requireContract(call.db, call) })(call),
  }),

  ...([versionPath, contentPath, `${contentPath}/metadata/:metadata`] as const).map((path) =>
    route('GET', `${path}/diff/previous-distinct`, {
      summary: 'Show how a pact differs from the last one with other content',
      async handle(call) {
        const pact = await requireContract(call.db, call);
        const { providerId, consumerId } = pact;
        const [earlier] = await listPacts(call.db, { providerId, consumerId, distinctBefore: pact, latest: true });
        return earlier
          ? difference(call, earlier, pact)
          : plainText(`No earlier version of ${pact.consumer} has other content.`);
      },
    }),
  ),
  route('GET', `${versionPath}/diff/version/:other`, {
    summary: "Show how two versions' pacts differ",
    handle: compare('version'),
  }),
  route('GET', `${contentPath}/diff/pact-version/:other`, {
    summary: 'Show how two contents differ',
    handle: compare('hash'),
  }),

  route('GET', operationsPath, {
    summary: "Read a consumer version's GraphQL operations",
    async handle(call) {
      const { contractId } = await requireContract(call.db, call, 'graphql-operations');
      return {
        status: 200,
        contentType: 'application/graphql;charset=utf-8',
        body: await contentOf(call.db, contractId),
      };
    },
  }),
  route('DELETE', operationsPath, {
    summary: "Delete a consumer version's GraphQL operations",
    handle: (call) => remove(call, 'graphql-operations'),
  }),
];

async function read(call: IntegrationCall): Promise<Reply> {
  const pact = await requireContract(call.db, call);
  return pactReply(call.links, pact, await contentOf(call.db, pact.contractId), call.optionalParam('metadata'));
}

function latest(filter: PactFilter): (call: IntegrationCall) => Promise<Reply> {
  return async (call) => {
    const pact = await requireLatestPact(call, filter);
    return pactReply(
      call.links,
      pact,
      await contentOf(call.db, pact.contractId),
      writeMetadata({ consumerVersions: [pact.version] }),
    );
  };
}

async function save(call: Call<'provider' | 'consumer' | 'version'>, merge: boolean): Promise<Reply> {
  const [provider, consumer, version] = [call.param('provider'), call.param('consumer'), call.param('version')];
  const contract = incomingPact(
    await readTextBody(call.request, call.settings),
    'The request body',
    { consumer, provider },
    merge,
  );
  const [stored] = await storePublication(call, { consumer, version, contracts: [contract] });
  const reply = await read(call);
  return stored?.news === 'nothing'
    ? reply
    : { ...reply, status: 201, headers: { location: call.links.publication(provider, consumer, version) } };
}

function remove(call: IntegrationCall, kind: 'pact' | 'graphql-operations'): Promise<Reply> {
  return call.write(async (db) => {
    const { versionId, providerId, provider, consumer } = await requireContract(db, call, kind);
    await db
      .deleteFrom('publications')
      .where('version_id', '=', versionId)
      .where('provider_id', '=', providerId)
      .where('kind', '=', kind)
      .execute();
    const latestUrl = `${call.links.integration('pacts', provider, consumer)}/latest`;
    return hal({ _links: { index: link(call.links.base), 'pb:latest-pact-version': link(latestUrl) } });
  });
}

function compare(key: 'version' | 'hash'): (call: Call<'provider' | 'consumer' | 'other'>) => Promise<Reply> {
  return async (call) => {
    const other = { ...call, optionalParam: (name: string) => (name === key ? call.param('other') : undefined) };
    return difference(call, await requireContract(call.db, other), await requireContract(call.db, call));
  };
}

async function difference({ db }: Call, before: PublishedPact, after: PublishedPact): Promise<Reply> {
  const lines = differenceOfPacts(await contentOf(db, before.contractId), await contentOf(db, after.contractId));
  const title = `The pact of ${after.consumer} with ${after.provider}, from version ${before.version} to ${after.version}`;
  return plainText(`${title}\n\n${lines || 'No difference.'}`);
}

const plainText = (text: string): Reply => ({
  status: 200,
  contentType: 'text/plain;charset=utf-8',
  body: `${text}\n`,
});
