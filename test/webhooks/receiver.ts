import { expect, vi } from 'vitest';
import { testBroker } from '../support/broker.js';
import { scriptedServer } from '../support/scripted-server.js';

export const toLoopback = { webhookHosts: ['127.0.0.1'], webhookSchemes: ['http'] };

/** A JSON body with these placeholders under their own names. */
export const bodyWith = (...names) => Object.fromEntries(names.map((name) => [name, `\${pactbroker.${name}}`]));

export const webhookOf = (url, events, { request, ...rest } = {}) => ({
  events: events.map((name) => ({ name })),
  request: { method: 'POST', url, ...request },
  ...rest,
});

export async function metric(broker, name) {
  const { text } = await broker.send('GET', '/metrics', undefined, { accept: 'text/plain' });
  return Number(new RegExp(`^${name} (.+)$`, 'm').exec(text)[1]);
}

/** Waits until every event has been worked out, and every delivery has succeeded or been given up. */
export const drained = (broker, timeout = 60_000) =>
  vi.waitFor(async () => expect(await metric(broker, 'troth_webhook_backlog')).toBe(0), { timeout, interval: 25 });

/** A broker, and a receiver that it may send to. `replies` are those of `scriptedServer`. */
export async function brokerAndReceiver(engine = 'sqlite', options = {}, replies = [{ text: 'ok' }]) {
  const receiver = await scriptedServer(...replies);
  const broker = await testBroker(engine, { ...toLoopback, ...options });
  return {
    broker,
    receiver,
    hook: (events, more = {}) =>
      broker.call('POST', '/webhooks', webhookOf(receiver.url + (more.path ?? '/'), events, more)),
    /** The bodies that have come since the last call, in the order of their text. */
    async heard() {
      await drained(broker);
      return receiver.requests
        .splice(0)
        .map(({ body }) => body)
        .sort()
        .map((body) => JSON.parse(body));
    },
    async deliveriesOf(resource) {
      await drained(broker);
      return (await broker.get(resource._links['pb:triggered-webhooks'].href))._embedded.triggeredWebhooks;
    },
  };
}
