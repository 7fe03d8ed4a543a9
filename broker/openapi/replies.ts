import type { SchemaObject } from 'ajv';
import { collection, listOf, numbered, orNull, paged, record, ref, resource, text, time, yesOrNo } from './shapes.js';

const HAL = 'application/hal+json';

/** Schemas by media type. */
export type Content = Readonly<Record<string, SchemaObject>>;

const json = (schema: SchemaObject): Content => ({ [HAL]: schema });
const onlyLinks = json(resource({}));
/** Work that takes long starts its reply as a 200, so a late failure shows only in the body. */
const slow = (name: string): Content => json({ anyOf: [ref(name), ref('Problem')] });
const party = record({ name: text });
const anyObject = { type: 'object' };

/** What a route sends when it succeeds. The first pattern that fits its "METHOD /path" counts. */
export const replies: readonly (readonly [RegExp, Content])[] = [
  [/^GET \/$/, onlyLinks],
  [/^GET \/(health|ready|diagnostic\/.*)$/, json(resource({ ok: yesOrNo, 'database?': record({ ok: yesOrNo }) }))],
  [/^GET \/metrics$/, { 'text/plain': text, [HAL]: anyObject }],
  [/^GET \/openapi\.json$/, { 'application/json': anyObject }],

  [
    /^GET \/(can-i-deploy|.*\/can-i-deploy\/[\w-]+\/:\w+|matrix(\/provider\/:provider\/consumer\/:consumer)?)$/,
    json(ref('Verdict')),
  ],
  [/^GET \/deployment-plan$/, json(ref('Plan'))],
  [/\/for-verification$/, json(ref('PactsToVerify'))],
  [/\/owed-verifications$/, json(ref('OwedVerifications'))],
  [/\/provider-states/, json(ref('ProviderStates'))],
  [/^POST .*\/publish$/, json(ref('Publication'))],

  [/\/owed-verifications\/trigger$/, json(ref('Triggered'))],
  [/\/triggered-webhooks$/, json(collection('triggeredWebhooks', ref('Delivery')))],
  [/^GET \/triggered-webhooks\/:uuid\/logs$/, { 'text/plain': text }],
  [/^POST \/webhooks\/.*execute$/, json(ref('WebhookTest'))],
  [/^(POST .*\/webhooks|(GET|PUT) \/webhooks\/:uuid$)/, json(ref('Webhook'))],
  [/^GET .*\/webhooks/, onlyLinks],

  [/^GET \/export$/, { 'application/x-ndjson': text }],
  [/^POST \/import$/, slow('Imported')],
  [/^POST \/clean$/, slow('Cleaned')],

  [/^GET \/pacts\/.*\/diff\//, { 'text/plain': text }],
  [/^(GET|POST) \/pacts\/.*\/verification-results(\/:id|\/latest)?$/, json(ref('Verification'))],
  [
    /^(GET|PUT|PATCH) \/pacts?\/provider\/:provider\/consumer\/:consumer\/(versions?\/:version(\/previous-distinct)?|pact-version\/:\w+(\/metadata\/:metadata)?|(branch\/(:branch\/)?)?latest|latest\/:tag|latest-untagged)$/,
    json(ref('Pact')),
  ],
  [/^GET \/provider-contracts\/provider\/:provider\/(latest|\w+\/:\w+(\/latest)?)$/, json(ref('Specs'))],
  [/^GET \/provider-contracts\/.*\/check$/, json(ref('StaticCheck'))],
  [/\/openapi$/, { 'application/json': anyObject, 'application/yaml': text }],
  [/\/schema\.graphql$/, { 'application/graphql': text }],
  [/\/introspection\.json$/, { 'application/json': anyObject }],

  [
    /^GET \/pacticipants(\/label\/:label)?$/,
    json(collection('pacticipants', ref('Pacticipant'), { ...paged, pacticipants: listOf(ref('Pacticipant')) })),
  ],
  [/^(?!DELETE)\w+ \/pacticipants(\/:pacticipant)?$/, json(ref('Pacticipant'))],
  [/^GET \/pacticipants\/.*\/versions$/, json(collection('versions', ref('Version'), paged))],
  [
    /^(GET|PUT) \/pacticipants\/.*\/(tags\/:tag|branches\/:branch\/versions\/:version)$/,
    json(ref('TagOrBranchVersion')),
  ],
  [/^(?!DELETE)\w+ \/pacticipants\/.*\/(versions\/:version|latest-version(\/:tag)?)$/, json(ref('Version'))],
  [/^GET \/pacticipants\/.*\/branches$/, json(collection('branches', ref('Branch'), paged))],
  [/^GET \/pacticipants\/.*\/branches\/:branch$/, json(ref('Branch'))],
  [/\/approvals$/, json(collection('approvals', ref('Approval')))],
  [/^GET \/integrations$/, json(collection('integrations', resource({ consumer: party, provider: party }), paged))],

  [/^GET \/environments$/, json(collection('environments', ref('Environment')))],
  [/^(?!DELETE)\w+ \/environments(\/:uuid)?$/, json(ref('Environment'))],
  [/^GET \/.+\/deployed-versions\//, json(collection('deployedVersions', ref('Deployment')))],
  [/^GET \/.+\/released-versions\//, json(collection('releasedVersions', ref('Release')))],
  [/\/deployed-versions\//, json(ref('Deployment'))],
  [/\/released-versions\//, json(ref('Release'))],

  [/^GET \/graphql-operations\//, { 'application/graphql': text }],
  [/^GET .*\/badge(\.svg)?$/, { 'image/svg+xml': text }],
  [/^GET \/assets\//, { '*/*': text }],

  [/^GET \/tokens$/, json(collection('tokens', ref('Token')))],
  [/^POST \/tokens$/, json(ref('NewToken'))],
  [/ \/tokens\/:uuid$/, json(ref('Token'))],
  [/^GET \/labels$/, json(collection('labels', party, paged))],
  [/^(GET|PUT) .*\/labels\/:label$/, json(ref('Label'))],
  [/^GET \/dashboard/, json(ref('Dashboard'))],
  [/^GET \/verification-results\//, json(ref('ResultsOfConsumer'))],
  [/^GET \/pacts\/latest$/, json(ref('LatestPacts'))],
  [
    /^GET \/pacts\/provider\/:provider\/consumer\/:consumer\/(versions$|tag\/|branch\/)/,
    json(collection('pacts', resource({ createdAt: time, _embedded: record({ consumerVersion: numbered }) }))),
  ],
  [/^GET \/pacts\/provider\/:provider($|\/(latest|tag|branch))/, onlyLinks],
  [
    /^GET \/deletions$/,
    json(collection('deletions', record({ path: text, deletedBy: orNull(text), deletedAt: time }), paged)),
  ],
];

/** For a deletion that no pattern fits. */
export const otherReply = json(anyObject);

export const problem = json(ref('Problem'));
