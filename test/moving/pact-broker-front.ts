import { createServer } from 'node:http';
import { listening } from '../support/scripted-server.js';

/** What a copy may ask of Pact Broker 2.120.0. */
const routes = [
  /^\/(pacticipants|integrations|environments|matrix)?$/,
  /^\/environments\/[^/]+\/(deployed-versions\/currently-deployed|released-versions\/currently-supported)$/,
  /^\/pacticipants\/[^/]+\/(versions|branches|versions\/[^/]+\/tags\/[^/]+|branches\/[^/]+\/versions\/[^/]+)$/,
  /^\/pacts\/provider\/[^/]+\/consumer\/[^/]+\/(versions|version\/[^/]+|pact-version\/\w+\/verification-results\/\d+)$/,
];

const isTroths = (key) =>
  /^(troth:|pf:|(breakingChangePolicy|breakingChanges|evidence|reasons|headline|recordedBy)$)/.test(key);

/**
 * Shows a Troth as a Pact Broker: only its routes, only to read, without Troth's fields, and in pages of three.
 * `front.change(reply, path)` may alter a reply, or give a status to answer with.
 */
export async function pactBrokerFront(broker) {
  const front = { requests: [], change: () => undefined };
  const server = createServer(async (request, response) => {
    const url = new URL(request.url, broker.url);
    front.requests.push(url.pathname);
    if (request.method !== 'GET' || !routes.some((route) => route.test(url.pathname)))
      return response.writeHead(501).end();
    if (/^\/pacticipants(\/[^/]+\/(versions|branches))?$/.test(url.pathname)) url.searchParams.set('size', '3');
    const { status, text } = await broker.send('GET', url);
    const reply = JSON.parse(text, (key, value) => (isTroths(key) ? undefined : value));
    const other = await front.change(reply, decodeURIComponent(request.url));
    response.writeHead(typeof other === 'number' ? other : status).end(JSON.stringify(reply));
  });
  return Object.assign(front, { url: `http://127.0.0.1:${await listening(server)}` });
}
