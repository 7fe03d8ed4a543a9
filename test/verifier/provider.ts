import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { verifyProvider } from '../../verifier/verify-provider.js';
import { folderWith } from '../support/folders.js';

/**
 * A provider on loopback that keeps the requests it gets. `answer` gives `{ status, headers, body }`, where a body that
 * is not text or bytes is sent as JSON; or it writes to the response itself and gives nothing.
 */
export async function startProvider(answer = (_request, _response): unknown => ({}), port = 0) {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    const { method, url, headers } = incoming;
    const request = { method, url, headers, body: (await buffer(incoming)).toString() };
    requests.push(request);
    const reply = await answer(request, response);
    if (!reply) return;
    const isJson = typeof reply.body === 'object' && !(reply.body instanceof Uint8Array);
    response.writeHead(reply.status ?? 200, {
      ...(isJson && { 'Content-Type': 'application/json' }),
      ...reply.headers,
    });
    response.end(isJson ? JSON.stringify(reply.body) : reply.body);
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { url: `http://127.0.0.1:${server.address().port}`, requests, server };
}

export function pactOf(interactions, { consumer = 'web', provider = 'orders', version = '3.0.0' } = {}) {
  return {
    consumer: { name: consumer },
    provider: { name: provider },
    interactions,
    metadata: { pactSpecification: { version } },
  };
}

export const pactFile = (interactions, names?) =>
  join(folderWith({ 'pact.json': pactOf(interactions, names) }), 'pact.json');

/** An interaction whose description is its request, such as `GET /orders/1`. */
export function asking(line: string, response = {}, { request = {}, given = [], ...rest } = {}) {
  const [method, path] = line.split(' ');
  const providerStates = given.map((state) => (typeof state === 'string' ? { name: state } : state));
  return {
    description: line,
    providerStates,
    request: { method, path, ...request },
    response: { status: 200, ...response },
    ...rest,
  };
}

/** Verifies one pact of these interactions, and gives their results. */
export async function replay(interactions, provider, options = {}) {
  const result = await verifyProvider({ pacts: [pactFile(interactions)], providerBaseUrl: provider?.url, ...options });
  return result.pacts[0].interactions;
}

/** What a test of the verdict compares: `passed`, or the category with the errors and the mismatches' paths. */
export function verdicts(interactions) {
  return interactions.map(({ success, flaky, category, errors, mismatches }) =>
    success ? (flaky ? 'flaky' : 'passed') : [category, ...errors, ...mismatches.map(({ path }) => path)].join(' | '),
  );
}
