import type { InteractionCheck, SpecKind } from '../../contracts/findings.js';
import { halTime } from '../db/clock.js';
import { fromJsonText } from '../db/json.js';
import type { Pair, Version } from '../gate/evidence.js';
import { judgedInteractions } from '../gate/static-check.js';
import { link, selfOnly } from '../http/links.js';
import { notFound, Problem } from '../http/problem.js';
import { hal, jsonRoute, route, type Call, type Reply, type Route } from '../http/route.js';
import { anObject, BodySchema } from '../http/schema.js';
import { surveyAmong } from '../matrix/survey.js';
import { requireEnvironment } from '../environments/queries.js';
import { requirePacticipant } from '../pacticipants/queries.js';
import { requireVersion } from '../versions/queries.js';
import { specContent, specPublicationsOf, versionsWithSpecs } from './queries.js';

type ProviderCall = Call<'provider'>;

const root = '/provider-contracts/provider/:provider';

/** The ways to name a provider version. `requireSpecVersion` reads each. */
export const specPaths = [
  `${root}/version/:version`,
  `${root}/branch/:branch/latest`,
  `${root}/environment/:environment/latest`,
  `${root}/latest`,
] as const;

export const checkPath = `${root}/version/:version/consumer/:consumer/version/:consumerVersion/check` as const;

export const specRoutes: Route[] = [
  ...specPaths.flatMap((path) => [
    route('GET', path, { summary: "Read a provider version's specs", handle: read }),
    route('GET', `${path}/openapi`, { summary: 'Read an OpenAPI document as it was published', handle: readOpenApi }),
    route('GET', `${path}/schema.graphql`, {
      summary: 'Read a GraphQL schema as SDL',
      handle: (call) => render(call, 'sdl'),
    }),
    route('GET', `${path}/introspection.json`, {
      summary: 'Read a GraphQL schema as introspection JSON',
      handle: (call) => render(call, 'introspection'),
    }),
    jsonRoute('POST', `${path}/introspection.json`, new BodySchema(anObject({})), {
      summary: 'The same, for tools that post an introspection query',
      access: 'read',
      handle: (call) => render(call, 'introspection'),
    }),
  ]),
  route('GET', checkPath, {
    summary: "Read the static check of a consumer version's contracts against a provider version's specs",
    async handle(call) {
      const checks = await requireChecks(call);
      return hal({
        contracts: checks.map(({ pair: { contract, check }, interactions }) => ({
          specification: contract.kind,
          outcome: check?.outcome,
          interactions,
        })),
        _links: selfOnly(call.links.at(call.request.url ?? '')),
      });
    },
  }),
];

/** The version that a path names, which has a spec. Of several that are live in an environment, the newest. */
export async function requireSpecVersion({ db, param, optionalParam }: ProviderCall): Promise<Version> {
  const [number, branch, environment] = ['version', 'branch', 'environment'].map(optionalParam);
  const { id, name: pacticipant } = await requirePacticipant(db, param('provider'));
  if (environment !== undefined) await requireEnvironment(db, { name: environment });
  const [version] = (number ?? branch ?? environment) === undefined ? await versionsWithSpecs(db, id, 1) : [number];
  const found = await requireVersion(db, { pacticipant, version, branch, environment, latest: version === undefined });
  if (found.specs.length > 0) return found;
  throw notFound(`${pacticipant} ${found.number} has published no spec. Publish one with "troth publish-spec".`);
}

async function read(call: ProviderCall): Promise<Reply> {
  const { db, links } = call;
  const { id, pacticipant, number } = await requireSpecVersion(call);
  const self = links.specs(pacticipant, number);
  const contracts = (await specPublicationsOf(db, id)).map(
    async ({ kind, hash, self_verification: results, ...spec }) => ({
      specification: kind,
      contentType: spec.content_type,
      content: Buffer.from(await specContent(db, hash)).toString('base64'),
      proven: spec.proven === 1,
      selfVerificationResults: results === null ? undefined : fromJsonText(results),
      createdAt: halTime(spec.created_at),
      _links:
        kind === 'oas'
          ? { 'troth:openapi': link(`${self}/openapi`) }
          : { 'troth:sdl': link(`${self}/schema.graphql`), 'troth:introspection': link(`${self}/introspection.json`) },
    }),
  );
  return hal({
    provider: pacticipant,
    providerVersion: number,
    contracts: await Promise.all(contracts),
    _links: selfOnly(self),
  });
}

async function requireSpec(
  call: ProviderCall,
  kind: SpecKind,
): Promise<{ kind: SpecKind; hash: string; content_type: string }> {
  const { id, pacticipant, number } = await requireSpecVersion(call);
  const spec = (await specPublicationsOf(call.db, id)).find((each) => each.kind === kind);
  if (spec !== undefined) return spec;
  throw notFound(
    `${pacticipant} ${number} has published no ${kind === 'oas' ? 'OpenAPI document' : 'GraphQL schema'}.`,
  );
}

async function readOpenApi(call: ProviderCall): Promise<Reply> {
  const { hash, content_type: type } = await requireSpec(call, 'oas');
  return { status: 200, contentType: `${type};charset=utf-8`, body: await specContent(call.db, hash) };
}

async function render(call: ProviderCall, format: 'sdl' | 'introspection'): Promise<Reply> {
  const [rendering] = await call.analyst.renderings([{ spec: await requireSpec(call, 'graphql'), format }]);
  if (rendering === undefined || 'problem' in rendering)
    throw new Problem(503, `The schema could not be written out. ${rendering?.problem ?? ''}`);
  return {
    status: 200,
    contentType: `${format === 'sdl' ? 'application/graphql' : 'application/json'};charset=utf-8`,
    body: rendering.result,
  };
}

/** Each contract of the consumer version in `checkPath`, with the check of each of its interactions. */
export async function requireChecks(
  call: Call<'provider' | 'consumer' | 'consumerVersion'>,
): Promise<{ pair: Pair; interactions: InteractionCheck[] }[]> {
  const provider = await requireSpecVersion(call);
  const consumer = await requireVersion(call.db, {
    pacticipant: call.param('consumer'),
    version: call.param('consumerVersion'),
  });
  const { pairs } = await surveyAmong(call, [provider.id, consumer.id]);
  const between = pairs.filter((pair) => pair.consumer.id === consumer.id && pair.provider?.id === provider.id);
  if (between.length === 0)
    throw notFound(`${consumer.pacticipant} ${consumer.number} has no contract with ${provider.pacticipant}.`);
  const checking = between.map(async (pair) => {
    const analyses = await call.analyst.checks(provider.specs.map((spec) => ({ contract: pair.contract, spec })));
    const checked = analyses.flatMap((each) => ('result' in each ? { spec: each.spec, checks: each.result } : []));
    return { pair, interactions: judgedInteractions(checked).map(({ check }) => check) };
  });
  return Promise.all(checking);
}
