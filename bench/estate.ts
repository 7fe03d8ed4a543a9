// Ten services. Each of nine calls the hub and its neighbour, and changes its pacts in every fifth round.
import { identifyPact } from '../contracts/pact/identity.js';
import type { JsonObject } from '../contracts/json.js';
import { send, type Request } from './http.js';

const nameOf = (index: number): string => `service-${index}`;
const consumers = Array.from({ length: 9 }, (_, index) => index + 1);
const providersOf = (index: number): string[] => [hub, nameOf((index % 9) + 1)];

export const [hub, consumer] = [nameOf(0), nameOf(1)];

const base64 = (value: unknown): string => Buffer.from(JSON.stringify(value)).toString('base64');

function pactOf(index: number, provider: string, round: number): JsonObject {
  const interactions = Array.from({ length: 10 }, (_, id) => ({
    description: `read item ${id}`,
    request: { method: 'GET', path: `/items/${id}` },
    response: {
      status: 200,
      body: { id, edition: Math.ceil(round / 5), owner: nameOf(index), lines: [{ sku: 'a', count: 1 }] },
    },
  }));
  return {
    consumer: { name: nameOf(index) },
    provider: { name: provider },
    interactions,
    metadata: { pactSpecification: { version: '3.0.0' } },
  };
}

export function publishing(index: number, version: string, round: number): Request {
  const contracts = providersOf(index).map((provider) => ({
    consumerName: nameOf(index),
    providerName: provider,
    specification: 'pact',
    contentType: 'application/json',
    content: base64(pactOf(index, provider, round)),
  }));
  return {
    path: '/contracts/publish',
    body: { pacticipantName: nameOf(index), pacticipantVersionNumber: version, branch: 'main', contracts },
  };
}

export const asking = (name: string, version: string | number): Request => ({
  path: `/matrix?q[][pacticipant]=${name}&q[][version]=${version}&latestby=cvp&environment=live`,
});

export const choosingPacts: Request = {
  path: `/pacts/provider/${hub}/for-verification`,
  body: {
    consumerVersionSelectors: [{ mainBranch: true }, { deployedOrReleased: true }],
    providerVersionBranch: 'main',
    includePendingStatus: true,
    includeWipPactsSince: '2020-01-01T00:00:00Z',
  },
};

/** A round is a build of every service: 18 pacts and 18 results. Every tenth round is deployed. */
export async function playRounds(url: string, first: number, last: number): Promise<void> {
  if (first === 1) await send(url, { path: '/environments', body: { name: 'live', production: true } });
  const uuid = /"uuid":"([^"]+)"/.exec(await send(url, { path: '/environments' }))?.[1] ?? '';
  for (let round = first; round <= last; round++) {
    const version = `${round}`;
    await send(url, { method: 'PUT', path: `/pacticipants/${hub}/branches/main/versions/${version}` });
    await Promise.all(consumers.map((index) => send(url, publishing(index, version, round))));
    const results = consumers.flatMap((index) =>
      providersOf(index).map((provider) => {
        const { hash } = identifyPact(pactOf(index, provider, round));
        const path = `/pacts/provider/${provider}/consumer/${nameOf(index)}/pact-version/${hash}/verification-results`;
        return send(url, { path, body: { success: true, providerApplicationVersion: version } });
      }),
    );
    await Promise.all(results);
    for (const name of round % 10 === 9 ? [hub, ...consumers.map(nameOf)] : []) {
      await send(url, {
        path: `/pacticipants/${name}/versions/${version}/deployed-versions/environment/${uuid}`,
        body: {},
      });
    }
  }
}

/** Gives the hub's live version a document, and its version `with-spec` one that has lost a field which nobody reads. */
export async function publishSpecs(url: string, rounds: number): Promise<void> {
  const fields = { id: { type: 'integer' }, edition: { type: 'integer' }, owner: { type: 'string' } };
  const line = { type: 'object', properties: { sku: { type: 'string' }, count: { type: 'integer' } } };
  const kept = { ...fields, lines: { type: 'array', items: line } };
  for (const [version, properties] of [
    [`${rounds - 1}`, { ...kept, note: { type: 'string' } }],
    ['with-spec', kept],
  ] as const) {
    const schema = { type: 'object', required: Object.keys(properties), properties };
    const get = {
      parameters: [{ name: 'id', in: 'path', required: true, schema: { type: 'integer' } }],
      responses: { 200: { description: 'An item', content: { 'application/json': { schema } } } },
    };
    const document = { openapi: '3.0.3', info: { title: 'Hub', version: '1' }, paths: { '/items/{id}': { get } } };
    const contract = { content: base64(document), specification: 'oas', selfVerificationResults: { success: true } };
    await send(url, {
      path: `/provider-contracts/provider/${hub}/publish`,
      body: { pacticipantVersionNumber: version, contract },
    });
  }
}
