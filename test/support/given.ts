const part = encodeURIComponent;
const base64 = (value) => Buffer.from(typeof value === 'string' ? value : JSON.stringify(value)).toString('base64');

export const interaction = (description, path = '/orders/1', response = { status: 200 }) => ({
  description,
  request: { method: 'GET', path },
  response,
});

export const pactOf = (consumer, provider, interactions = [interaction('an order')]) => ({
  consumer: { name: consumer },
  provider: { name: provider },
  interactions,
  metadata: { pactSpecification: { version: '3.0.0' } },
});

/** An entry of `POST /contracts/publish`. Text is GraphQL operations, and an object a pact. */
export const contractOf = (consumer, provider, content) => ({
  consumerName: consumer,
  providerName: provider,
  specification: typeof content === 'string' ? 'graphql-operations' : 'pact',
  contentType: typeof content === 'string' ? 'application/graphql' : 'application/json',
  content: base64(content),
});

export const versionPath = (name, version) => `/pacticipants/${part(name)}/versions/${part(version)}`;

export const pactPath = (consumer, version, provider) =>
  `/pacts/provider/${part(provider)}/consumer/${part(consumer)}/version/${part(version)}`;

/** Tells a broker a story, step by step. Await it to run it. Environments are created as they are named. */
export function given(broker) {
  let told = Promise.resolve();
  let lastPact;

  async function environment(name) {
    const [known] = (await broker.get(`/environments?name=${part(name)}`))._embedded.environments;
    return known ?? broker.call('POST', '/environments', { name, production: name === 'production' });
  }

  async function record(records, name, version, place, body) {
    await broker.call('PUT', versionPath(name, version), {});
    await broker.call(
      'POST',
      `${versionPath(name, version)}/${records}/environment/${(await environment(place)).uuid}`,
      body,
    );
  }

  const publish = (consumer, version, provider, content, { branch = 'main', tags } = {}) =>
    broker.call('POST', '/contracts/publish', {
      pacticipantName: consumer,
      pacticipantVersionNumber: version,
      branch,
      tags,
      contracts: [contractOf(consumer, provider, content)],
    });

  const steps = {
    environment,
    version: (name, version, { branch = 'main' } = {}) =>
      broker.call(
        'PUT',
        branch
          ? `/pacticipants/${part(name)}/branches/${part(branch)}/versions/${part(version)}`
          : versionPath(name, version),
        {},
      ),
    tagged: (name, version, tag) => broker.call('PUT', `${versionPath(name, version)}/tags/${part(tag)}`, {}),
    /** `edition` is short for one interaction with that description. */
    pact(consumer, version, provider, { edition = 'an order', interactions = [interaction(edition)], ...place } = {}) {
      lastPact = { ...lastPact, [provider]: [consumer, version] };
      return publish(consumer, version, provider, pactOf(consumer, provider, interactions), place);
    },
    operations: publish,
    /** Of the story's last pact with this provider, unless `of` is `[consumer, version]`. */
    async verified(provider, version, { success = true, branch = 'main', of = lastPact[provider], ...result } = {}) {
      await steps.version(provider, version, { branch });
      const { _links } = await broker.get(pactPath(...of, provider));
      await broker.call('POST', _links['pb:publish-verification-results'].href, {
        success,
        providerApplicationVersion: version,
        ...result,
      });
    },
    /** Text is a GraphQL schema, and an object an OpenAPI document. */
    spec: (provider, version, content, { proven = true, branch = 'main' } = {}) =>
      broker.call('POST', `/provider-contracts/provider/${part(provider)}/publish`, {
        pacticipantVersionNumber: version,
        branch,
        contract: {
          content: base64(content),
          specification: typeof content === 'string' ? 'graphql' : 'oas',
          selfVerificationResults: proven ? { success: true } : undefined,
        },
      }),
    deployed: (name, version, place, { instance } = {}) =>
      record('deployed-versions', name, version, place, { applicationInstance: instance }),
    released: (name, version, place) => record('released-versions', name, version, place, {}),
    policy: (name, breakingChangePolicy) =>
      broker.call('PATCH', `/pacticipants/${part(name)}`, { breakingChangePolicy }),
  };

  const story = { then: (resolve, reject) => told.then(() => resolve(), reject) };
  for (const [name, step] of Object.entries(steps)) {
    story[name] = (...words) => {
      told = told.then(() => step(...words));
      return story;
    };
  }
  return story;
}

export const canIDeploy = (broker, pacticipant, version, environment) =>
  broker.get(`/can-i-deploy?${new URLSearchParams({ pacticipant, version, environment })}`);
