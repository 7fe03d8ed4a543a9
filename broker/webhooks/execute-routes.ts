import { randomUUID } from 'node:crypto';
import { fromJsonText } from '../db/json.js';
import { link } from '../http/links.js';
import { hal, jsonRoute, route, type Call, type Reply, type Route } from '../http/route.js';
import { listPacts } from '../pacts/queries.js';
import { attempt } from './attempt.js';
import { deployedVersionsOf } from './expand.js';
import { scopeFrom, templateFrom, webhookSchema } from './incoming.js';
import type { Placeholders, RequestTemplate } from './model.js';
import { subjectOf } from './pact-messages.js';
import { placeholdersOf, statusPlaceholders } from './placeholders.js';
import { requireWebhook, type Webhook } from './queries.js';
import { newSigningKey } from './signing.js';

type Scope = Pick<Webhook, 'consumer_id' | 'consumer_label' | 'provider_id' | 'provider_label'>;

export const executeRoutes: Route[] = [
  route('POST', '/webhooks/:uuid/execute', {
    summary: 'Send a webhook once, now, with the values of the latest pact that it covers',
    access: 'admin',
    async handle(call) {
      const webhook = await requireWebhook(call.db, call.param('uuid'));
      return execute(call, webhook, fromJsonText(webhook.request), webhook.signing_key);
    },
  }),
  jsonRoute('POST', '/webhooks/execute', webhookSchema, {
    summary: 'Send a webhook once, without saving it',
    access: 'admin',
    async handle(call, body) {
      const consumer = await scopeFrom(call.db, 'consumer', body.consumer);
      const provider = await scopeFrom(call.db, 'provider', body.provider);
      const scope = {
        consumer_id: consumer.id,
        consumer_label: consumer.label,
        provider_id: provider.id,
        provider_label: provider.label,
      };
      return execute(call, scope, templateFrom(body), newSigningKey());
    },
  }),
];

async function execute(call: Call, scope: Scope, template: RequestTemplate, signingKey: string): Promise<Reply> {
  const placeholders = { ...examples(call), ...(await latestValues(call, scope)), eventName: 'test' };
  const { success, summary, log } = await attempt(
    { id: randomUUID(), template, signingKey, placeholders },
    call.settings,
  );
  return hal({
    success,
    error: success ? undefined : { message: summary },
    logs: log,
    _links: { 'try-again': link(call.links.at(call.request.url ?? '')) },
  });
}

function examples({ links }: Call): Placeholders {
  const [consumerName, providerName] = ['example-consumer', 'example-provider'];
  return {
    pactUrl: links.publication(providerName, consumerName, '1.0.0'),
    consumerName,
    consumerVersionNumber: '1.0.0',
    providerName,
    providerVersionNumber: '1.0.0',
    breakingChanges: 'GET /example: response field "example" was removed',
    ...statusPlaceholders('pending'),
  };
}

async function latestValues({ db, links }: Call, scope: Scope): Promise<Placeholders> {
  const labels = await db.selectFrom('labels').select(['pacticipant_id', 'name']).execute();
  const has = (id: number, label: string | null): boolean =>
    label === null || labels.some(({ pacticipant_id, name }) => pacticipant_id === id && name === label);
  const parties = { consumerId: scope.consumer_id ?? undefined, providerId: scope.provider_id ?? undefined };
  const [pact] = (await listPacts(db, { ...parties, latest: true }))
    .filter(
      ({ consumerId, providerId }) => has(consumerId, scope.consumer_label) && has(providerId, scope.provider_label),
    )
    .sort((a, b) => b.versionId - a.versionId);
  const subject = pact && (await subjectOf(db, pact.contractId, pact.versionId));
  if (subject === undefined) return {};
  const [currentlyDeployedProviderVersionNumber] = await deployedVersionsOf(db, subject.provider.name);
  return { ...(await placeholdersOf(db, links, subject)), currentlyDeployedProviderVersionNumber };
}
