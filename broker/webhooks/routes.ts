import { randomUUID } from 'node:crypto';
import { now } from '../db/clock.js';
import { fromJsonText, toJsonText } from '../db/json.js';
import { flag } from '../db/tables.js';
import { link } from '../http/links.js';
import type { Notice } from '../http/notices.js';
import { invalid } from '../http/problem.js';
import { hal, jsonRoute, noContent, route, saved, type Call, type Reply, type Route } from '../http/route.js';
import { requirePacticipant } from '../pacticipants/queries.js';
import { TargetGuard } from './guard.js';
import { scopeFrom, templateFrom, webhookSchema, type WebhookBody } from './incoming.js';
import { placeholderNames, type EventName, type RequestTemplate } from './model.js';
import { listWebhooks, requireWebhook } from './queries.js';
import { withKeptSecrets } from './secrets.js';
import { newSigningKey } from './signing.js';
import { placeholdersIn } from './template.js';
import { webhookLink, webhookView } from './views.js';

const collections = [
  '/webhooks',
  '/webhooks/provider/:provider',
  '/webhooks/consumer/:consumer',
  '/webhooks/provider/:provider/consumer/:consumer',
  '/pacts/provider/:provider/consumer/:consumer/webhooks',
];

const access = 'admin';

export const webhookRoutes: Route[] = [
  ...collections.flatMap((path) => [
    route('GET', path, { summary: 'List webhooks', access, handle: list }),
    jsonRoute('POST', path, webhookSchema, {
      summary: 'Create a webhook',
      access,
      handle: (call, body) => save(call, randomUUID(), body),
    }),
  ]),
  route('GET', '/webhooks/:uuid', {
    summary: 'Read a webhook, without its secrets',
    access,
    handle: async ({ db, links, param }) => hal(webhookView(links, await requireWebhook(db, param('uuid')))),
  }),
  jsonRoute('PUT', '/webhooks/:uuid', webhookSchema, {
    summary: 'Create or replace a webhook',
    access,
    handle(call, body) {
      if (/^[\w-]{16,}$/.test(call.param('uuid'))) return save(call, call.param('uuid'), body);
      throw invalid('uuid', 'must be 16 or more letters, digits, "-" and "_". "troth generate-uuid" makes one');
    },
  }),
  route('DELETE', '/webhooks/:uuid', {
    summary: 'Delete a webhook, with its deliveries',
    handle: (call) =>
      call.write(async (db) => {
        const { id } = await requireWebhook(db, call.param('uuid'));
        await db.deleteFrom('webhooks').where('id', '=', id).execute();
        return noContent;
      }),
  }),
];

async function idInPath({ db, optionalParam }: Call, role: 'consumer' | 'provider'): Promise<number | undefined> {
  const name = optionalParam(role);
  return name === undefined ? undefined : (await requirePacticipant(db, name)).id;
}

async function list(call: Call): Promise<Reply> {
  const { db, links, request } = call;
  const filter = { consumer_id: await idInPath(call, 'consumer'), provider_id: await idInPath(call, 'provider') };
  const self = link(links.at(request.url ?? '/webhooks'));
  const webhooks = (await listWebhooks(db, filter)).map((webhook) => webhookLink(links, webhook));
  return hal({ _links: { self, 'pb:create': self, 'pb:webhooks': webhooks } });
}

async function save(call: Call, uuid: string, body: WebhookBody): Promise<Reply> {
  const sent = templateFrom(body);
  const events: EventName[] = body.events?.map(({ name }) => name) ?? ['contract_content_changed'];
  const { webhook, isNew } = await call.write(async (db) => {
    const scopeOf = async (role: 'consumer' | 'provider'): ReturnType<typeof scopeFrom> => {
      const id = await idInPath({ ...call, db }, role);
      return id === undefined ? scopeFrom(db, role, body[role]) : { id, label: null };
    };
    const [consumer, provider] = [await scopeOf('consumer'), await scopeOf('provider')];
    const [earlier] = await listWebhooks(db, { uuid });
    const fields = {
      description: body.description || null,
      enabled: flag(body.enabled ?? true),
      consumer_id: consumer.id,
      consumer_label: consumer.label,
      provider_id: provider.id,
      provider_label: provider.label,
      events: toJsonText([...new Set(events)]),
      request: toJsonText(withKeptSecrets(sent, earlier && fromJsonText(earlier.request))),
      updated_at: now(),
    };
    await db
      .insertInto('webhooks')
      .values({ ...fields, uuid, signing_key: newSigningKey(), created_at: fields.updated_at })
      .onConflict((conflict) => conflict.column('uuid').doUpdateSet(fields))
      .execute();
    return { webhook: await requireWebhook(db, uuid), isNew: earlier === undefined };
  });
  const view = { ...webhookView(call.links, webhook), notices: warningsAbout(call, sent) };
  return saved(view, isNew, webhookLink(call.links, webhook).href);
}

/** A target is judged when a request is sent, since settings and addresses change. */
function warningsAbout({ settings }: Call, template: RequestTemplate): Notice[] {
  const refusal = new TargetGuard(settings).refusalOf(template.method, new URL(template.url));
  const unknown = [...placeholdersIn(template)].filter((name) => !placeholderNames.some((known) => known === name));
  return [
    ...(refusal === undefined ? [] : [`This webhook will not be sent with the broker's present settings. ${refusal}`]),
    ...unknown.slice(0, 20).map((name) => `\${pactbroker.${name}} is not a placeholder, and will be sent as it is.`),
  ].map((text) => ({ type: 'warning', text }));
}
