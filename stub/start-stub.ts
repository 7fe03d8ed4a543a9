import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { codeOf, InputError, messageOf } from '../contracts/input-error.js';
import { isJsonObject } from '../contracts/json.js';
import { readJson } from '../contracts/read-json.js';
import { Cors } from './cors.js';
import { readFaults } from './faults/config.js';
import { FaultDice } from './faults/dice.js';
import { unreachedFaults } from './faults/reach.js';
import type { Stub, StubOptions } from './options.js';
import { pactResponder } from './pacts/responder.js';
import { twinsAmong } from './pacts/twins.js';
import { ProviderStates } from './provider-states.js';
import { RequestLog } from './request-log.js';
import type { Responder } from './responder.js';
import { serve } from './serve.js';
import { loadSettings } from './sources/settings.js';
import { loadSources, type Sources } from './sources/sources.js';

/** Serves contracts as a fake provider. Throws an `InputError` for what cannot be read, before it listens. */
export async function startStub(options: StubOptions): Promise<Stub> {
  const { host = '127.0.0.1', port = 0, seed = '' } = options;
  const faults = readFaults(loadSettings(options.faults ?? { faults: [] }, 'The fault config'));
  const [cors, dice, log] = [
    new Cors(options.corsOrigins),
    new FaultDice(faults, seed),
    new RequestLog(options.onRequest),
  ];
  const sources = await loadSources(options);
  const names = sources.interactions.flatMap(({ providerStates }) => providerStates.map(({ name }) => name));
  const states = new ProviderStates((sources.openApi ?? sources.graphQl) ? undefined : new Set(names));
  const responders = await respondersFor(sources, states, options);
  const reset = (): void => {
    for (const part of [states, log, dice]) part.clear();
    for (const responder of responders) responder.reset?.();
  };

  const parts = { responders, states, log, dice, cors, reset };
  const server = createServer((incoming, outgoing) => {
    serve(incoming, outgoing, parts).catch(() => outgoing.destroy());
  });
  return {
    url: await listen(server, host, port),
    warnings: [...sources.warnings, ...twinsAmong(sources.interactions), ...unreachedFaults(faults, sources)],
    requests: () => log.all(),
    setState(name, params = {}) {
      const values = readJson(JSON.stringify(params), 'The parameters');
      states.markUsed();
      states.setUp({ name, params: isJsonObject(values) ? values : {} });
    },
    reset,
    async stop() {
      if (!server.listening) return;
      server.close();
      server.closeAllConnections();
      await once(server, 'close');
    },
  };
}

/** A pact says exactly what its consumer expects, so it goes before a spec. Each kind's code loads only if it is needed. */
async function respondersFor(
  { interactions, openApi, graphQl }: Sources,
  states: ProviderStates,
  { seed = '', stateful = false, fixtures }: StubOptions,
): Promise<[Responder, ...Responder[]]> {
  if (stateful && !openApi) throw new InputError('--stateful needs an OpenAPI document. Give one, or leave it out.');
  if (fixtures && !graphQl) throw new InputError('--fixtures needs a GraphQL schema. Give one, or leave it out.');
  const [first, ...rest] = [
    interactions.length > 0 && pactResponder(interactions, states, seed),
    openApi && (await import('./openapi/responder.js')).openApiResponder(openApi, seed, stateful),
    graphQl &&
      (await import('./graphql/responder.js')).graphQlResponder(
        graphQl,
        loadSettings(fixtures ?? {}, 'The fixtures'),
        seed,
      ),
  ].filter((responder) => !!responder);
  if (!first) throw new InputError('The pacts hold no HTTP interaction, so there is nothing to serve.');
  return [first, ...rest];
}

async function listen(server: Server, host: string, port: number): Promise<string> {
  try {
    // An empty host would mean every interface.
    if (host.trim() === '') throw new Error('the host is empty');
    if (!Number.isInteger(port) || port < 0 || port > 65_535) throw new Error('a port is a number from 0 to 65535');
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const cause = codeOf(error) === 'EADDRINUSE' ? 'the port is in use' : messageOf(error);
    throw new InputError(`Cannot listen on ${host}:${port}: ${cause}. Give another --port or --host.`);
  }
  const address = server.address();
  const name = ['0.0.0.0', '::'].includes(host) ? '127.0.0.1' : host.includes(':') ? `[${host}]` : host;
  return `http://${name}:${typeof address === 'object' && address ? address.port : port}`;
}
