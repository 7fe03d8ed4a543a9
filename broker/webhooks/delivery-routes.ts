import { halTime } from '../db/clock.js';
import { link, selfOnly } from '../http/links.js';
import { notFound } from '../http/problem.js';
import { hal, route, type Call, type Reply, type Route } from '../http/route.js';
import { requireContract } from '../pacts/find.js';
import { integrationPath } from '../pacts/routes.js';
import { requireVerification } from '../verifications/routes.js';
import { requireWebhook } from './queries.js';
import { webhookLink } from './views.js';

const contentPath = `${integrationPath}/pact-version/:hash` as const;
const contentPaths = [contentPath, `${contentPath}/metadata/:metadata`] as const;

const MAX_LISTED = 100;

export const deliveryRoutes: Route[] = [
  ...([`${integrationPath}/version/:version`, ...contentPaths] as const).map((path) =>
    route('GET', `${path}/triggered-webhooks`, {
      summary: 'List the deliveries that tell of a pact',
      access: 'admin',
      async handle(call) {
        const { contractId, versionId } = await requireContract(call.db, call);
        return list(call, { 'd.contract_id': contractId, 'd.consumer_version_id': versionId });
      },
    }),
  ),
  ...contentPaths.map((path) =>
    route('GET', `${path}/verification-results/:id/triggered-webhooks`, {
      summary: 'List the deliveries that tell of a verification result',
      access: 'admin',
      handle: async (call) => list(call, { 'd.verification_id': (await requireVerification(call)).verification.id }),
    }),
  ),
  route('GET', '/webhooks/:uuid/triggered-webhooks', {
    summary: "List a webhook's latest deliveries",
    access: 'admin',
    handle: async (call) => list(call, { 'd.webhook_id': (await requireWebhook(call.db, call.param('uuid'))).id }),
  }),
  route('GET', '/triggered-webhooks/:uuid/logs', {
    summary: 'Read what was sent and answered in each attempt of a delivery',
    access: 'admin',
    async handle({ db, param }) {
      const uuid = param('uuid');
      const found = await db.selectFrom('webhook_deliveries').select('log').where('uuid', '=', uuid).executeTakeFirst();
      if (found === undefined) throw notFound(`There is no delivery with the id ${uuid}.`);
      return { status: 200, contentType: 'text/plain;charset=utf-8', body: found.log || 'No attempt has ended yet.\n' };
    },
  }),
];

type Filter = Partial<Record<`d.${'contract' | 'consumer_version' | 'verification' | 'webhook'}_id`, number>>;

async function list({ db, links, request, settings }: Call, filter: Filter): Promise<Reply> {
  const deliveries = await db
    .selectFrom('webhook_deliveries as d')
    .innerJoin('webhooks as w', 'w.id', 'd.webhook_id')
    .select(['d.uuid as id', 'd.status', 'd.attempts', 'd.event_name', 'd.created_at', 'd.due_at'])
    .select(['w.uuid', 'w.description', 'w.request'])
    .where((eb) => eb.and(filter))
    .orderBy('d.id', 'desc')
    .limit(MAX_LISTED)
    .execute();
  const triggeredWebhooks = deliveries.map((delivery) => {
    const { id, status, attempts, due_at } = delivery;
    const webhook = webhookLink(links, delivery);
    return {
      uuid: id,
      name: webhook.name,
      status,
      attemptsMade: attempts,
      attemptsRemaining: due_at === null ? 0 : Math.max(1, settings.webhookRetrySeconds.length + 1 - attempts),
      eventName: delivery.event_name,
      triggeredAt: halTime(delivery.created_at),
      _links: { 'pb:logs': link(links.at(`/triggered-webhooks/${id}/logs`)), 'pb:webhook': webhook },
    };
  });
  return hal({ _embedded: { triggeredWebhooks }, _links: selfOnly(links.at(request.url ?? '')) });
}
