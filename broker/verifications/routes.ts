import { halTime, now } from '../db/clock.js';
import { fromJsonText, toJsonText } from '../db/json.js';
import { onlyRow, statement, type Arguments } from '../db/statement.js';
import { flag } from '../db/tables.js';
import { link, selfOnly, type Links } from '../http/links.js';
import { notFound } from '../http/problem.js';
import { hal, jsonRoute, noContent, route, saved, type Call, type Reply, type Route } from '../http/route.js';
import { aName, anObject, anOptionalText, BodySchema, type Optional } from '../http/schema.js';
import { requireContract, requireLatestPact, type IntegrationCall } from '../pacts/find.js';
import { readMetadata, writeMetadata } from '../pacts/metadata.js';
import { contentOf, listPacts, type PublishedPact } from '../pacts/queries.js';
import { integrationPath } from '../pacts/routes.js';
import { pactTitle } from '../pacts/views.js';
import { ensureVersion, requireVersion } from '../versions/queries.js';
import { failuresIn } from './failures.js';
import { findVerification, type Verification } from './queries.js';

interface Body {
  success: boolean;
  providerApplicationVersion: string;
  buildUrl?: Optional<string>;
  verifiedBy?: unknown;
  testResults?: unknown;
}

const schema = new BodySchema<Body>(
  anObject(
    {
      success: { type: 'boolean' },
      providerApplicationVersion: aName,
      buildUrl: anOptionalText,
      verifiedBy: {},
      testResults: {},
    },
    ['success', 'providerApplicationVersion'],
  ),
);

const contentPath = `${integrationPath}/pact-version/:hash` as const;

export const verificationRoutes: Route[] = [
  ...([contentPath, `${contentPath}/metadata/:metadata`] as const).flatMap((pact) => [
    jsonRoute('POST', `${pact}/verification-results`, schema, {
      summary: 'Publish a verification result',
      owner: ({ param }) => param('provider'),
      handle: publish,
    }),
    route('GET', `${pact}/verification-results/:id`, {
      summary: 'Read a verification result, or with `latest` the latest',
      handle: read,
    }),
    route('DELETE', `${pact}/verification-results/:id`, {
      summary: 'Delete a verification result',
      handle: (call) =>
        call.write(async (db) => {
          const { verification } = await requireVerification({ ...call, db });
          await db.deleteFrom('verifications').where('id', '=', verification.id).execute();
          return noContent;
        }),
    }),
  ]),
  ...(['version/:version', 'latest', 'latest/:tag'] as const).map((which) =>
    route('GET', `${integrationPath}/${which}/verification-results/latest`, {
      summary: "Read a pact's latest result",
      handle: read,
    }),
  ),
  route('GET', '/verification-results/consumer/:consumer/version/:version/latest', {
    summary: "Read the latest result for each of a consumer version's pacts",
    handle: readOfConsumer,
  }),
];

type Row = Omit<Verification, 'id' | 'providerVersion'>;

const insert = statement((db, argument: Arguments<Row>) =>
  db
    .insertInto('verifications')
    .values({
      contract_id: argument('contract_id'),
      provider_version_id: argument('provider_version_id'),
      success: argument('success'),
      wip: argument('wip'),
      created_at: argument('created_at'),
      failures: argument('failures'),
      build_url: argument('build_url'),
      verified_by: argument('verified_by'),
      test_results: argument('test_results'),
    })
    .returning('id'),
);

async function publish(call: IntegrationCall, body: Body): Promise<Reply> {
  const { success, providerApplicationVersion: providerVersion, testResults, verifiedBy } = body;
  const pact = await requireContract(call.db, call);
  const { contractId, consumerId, providerId } = pact;
  const failures = success || testResults == null ? [] : failuresIn(testResults, await contentOf(call.db, contractId));
  const { wip = false, consumerVersions: sharedBy } = readMetadata(call.optionalParam('metadata'));
  const verification = await call.write(async (db) => {
    const version = await ensureVersion(db, providerId, providerVersion);
    const row = {
      contract_id: contractId,
      provider_version_id: version.id,
      success: flag(success),
      wip: flag(wip),
      created_at: now(),
      failures: toJsonText(failures),
      build_url: body.buildUrl ?? null,
      verified_by: verifiedBy == null ? null : toJsonText(verifiedBy),
      test_results: testResults == null ? null : toJsonText(testResults),
    };
    const { id } = onlyRow(await insert(db, row));
    const parties = { consumerId, providerId, consumerVersionId: pact.versionId, providerVersionId: version.id };
    await call.announce(
      db,
      [{ kind: 'verification-published', verificationId: id, success, contractId, sharedBy, ...parties }],
      call.links.base,
    );
    return { ...row, id, providerVersion };
  });
  return saved(
    view(call.links, pact, verification),
    true,
    call.links.verification(pact.provider, pact.consumer, pact.hash, verification.id),
  );
}

/** The result that a path names by `:id`, or else the latest. */
export async function requireVerification(
  call: IntegrationCall,
): Promise<{ pact: PublishedPact; verification: Verification }> {
  const isLatest = (call.optionalParam('version') ?? call.optionalParam('hash')) === undefined;
  const pact = await (isLatest ? requireLatestPact(call) : requireContract(call.db, call));
  const id = call.optionalParam('id') ?? 'latest';
  const isKnownForm = /^(\d{1,15}|latest)$/.test(id);
  const verification = isKnownForm
    ? await findVerification(call.db, pact.contractId, id === 'latest' ? undefined : Number(id))
    : undefined;
  if (verification !== undefined) return { pact, verification };
  throw notFound(
    `The pact of ${pact.consumer} ${pact.version} has no verification result${id === 'latest' ? '' : ` ${id}`}.`,
  );
}

async function read(call: IntegrationCall): Promise<Reply> {
  const { pact, verification } = await requireVerification(call);
  return hal(view(call.links, pact, verification));
}

async function readOfConsumer({ db, links, request, param }: Call<'consumer' | 'version'>): Promise<Reply> {
  const version = await requireVersion(db, { pacticipant: param('consumer'), version: param('version') });
  const pacts = await listPacts(db, { consumerId: version.pacticipantId, versionId: version.id });
  const results = await Promise.all(
    pacts.map(async (pact) => ({ pact, verification: await findVerification(db, pact.contractId) })),
  );
  const providersWith = (success: number | undefined): string[] =>
    results.filter(({ verification }) => verification?.success === success).map(({ pact }) => pact.provider);
  return hal({
    success: results.every(({ verification }) => verification?.success === 1),
    providerSummary: { successful: providersWith(1), failed: providersWith(0), unknown: providersWith(undefined) },
    _embedded: {
      verificationResults: results.flatMap(({ pact, verification }) =>
        verification ? view(links, pact, verification) : [],
      ),
    },
    _links: selfOnly(links.at(request.url ?? '')),
  });
}

function view(links: Links, pact: PublishedPact, verification: Verification): object {
  const { provider, consumer, hash } = pact;
  const { id, test_results: testResults, verified_by: verifiedBy } = verification;
  const self = links.verification(provider, consumer, hash, id);
  return {
    providerName: provider,
    providerApplicationVersion: verification.providerVersion,
    success: verification.success === 1,
    verificationDate: halTime(verification.created_at),
    buildUrl: verification.build_url ?? undefined,
    testResults: testResults === null ? undefined : fromJsonText(testResults),
    verifiedBy: verifiedBy === null ? undefined : fromJsonText(verifiedBy),
    _links: {
      self: link(self, `Verification result ${id} for ${pactTitle(pact)}`),
      'pb:pact-version': link(
        links.pactContent(provider, consumer, hash, writeMetadata({ consumerVersions: [pact.version] })),
        pactTitle(pact),
      ),
      'pb:triggered-webhooks': link(`${self}/triggered-webhooks`),
    },
  };
}
