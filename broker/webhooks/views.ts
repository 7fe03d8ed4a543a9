import { halTime } from '../db/clock.js';
import { fromJsonText } from '../db/json.js';
import { link, type Link, type Links } from '../http/links.js';
import type { Webhook } from './queries.js';
import { redact } from './secrets.js';
import { publicKeyOf } from './signing.js';

export function webhookName({ description, request }: Pick<Webhook, 'description' | 'request'>): string {
  const { method, url } = fromJsonText(request);
  return description ?? `${method} ${new URL(url).host}`;
}

export function webhookLink(links: Links, webhook: Pick<Webhook, 'uuid' | 'description' | 'request'>): Link {
  const name = webhookName(webhook);
  return { href: links.at(`/webhooks/${webhook.uuid}`), name, title: name };
}

export function webhookView(links: Links, webhook: Webhook): object {
  const { consumer, provider } = webhook;
  const self = webhookLink(links, webhook);
  const scope = (name: string | null, label: string | null): object | undefined =>
    name !== null ? { name } : label !== null ? { label } : undefined;
  return {
    uuid: webhook.uuid,
    description: self.name,
    consumer: scope(consumer, webhook.consumer_label),
    provider: scope(provider, webhook.provider_label),
    enabled: webhook.enabled === 1,
    request: redact(fromJsonText(webhook.request)).shown,
    events: fromJsonText(webhook.events).map((name) => ({ name })),
    publicKey: publicKeyOf(webhook.signing_key),
    createdAt: halTime(webhook.created_at),
    updatedAt: halTime(webhook.updated_at),
    _links: {
      self,
      'pb:execute': link(`${self.href}/execute`),
      'pb:triggered-webhooks': link(`${self.href}/triggered-webhooks`),
      'pb:consumer': consumer === null ? undefined : link(links.pacticipant(consumer), consumer),
      'pb:provider': provider === null ? undefined : link(links.pacticipant(provider), provider),
      'pb:webhooks': link(links.at('/webhooks')),
    },
  };
}
