// What the release fixtures hold. test/moving/release-1.test.ts has the answers that follow from it.

/** @typedef {(method: string, target: string, body?: object) => Promise<unknown>} Call */

const part = encodeURIComponent;
const MOBILE = 'Bücher app/iOS';

/** @param {unknown} value @param {(string | number)[]} path */
function textAt(value, ...path) {
  /** @type {(outer: unknown, key: string | number) => unknown} */
  const step = (outer, key) => (typeof outer === 'object' && outer !== null ? Reflect.get(outer, key) : undefined);
  const text = path.reduce(step, value);
  if (typeof text !== 'string') throw new Error(`A reply has no ${path.join('.')}.`);
  return text;
}

/** @param {string | object} content */
const base64 = (content) =>
  Buffer.from(typeof content === 'string' ? content : JSON.stringify(content)).toString('base64');

/** @param {string} field */
const pactReading = (field) => ({
  interactions: [
    {
      description: `read the ${field}`,
      providerStates: [{ name: "an order of O'Hara's" }],
      request: { method: 'GET', path: '/orders/1' },
      response: { status: 200, headers: { 'Content-Type': 'application/json' }, body: { [field]: 1 } },
    },
  ],
  metadata: { pactSpecification: { version: '3.0.0' } },
});

/** @param {string[]} fields */
const ordersDocument = (fields) => `openapi: 3.0.3
info: { title: Orders, version: '1' }
paths:
  /orders/{id}:
    get:
      parameters: [{ name: id, in: path, required: true, schema: { type: string } }]
      responses:
        '200':
          description: An order
          content:
            application/json:
              schema:
                type: object
                required: [${fields.join(', ')}]
                properties: { ${fields.map((field) => `${field}: { type: integer }`).join(', ')} }
`;

/** Something of each kind that an export holds. @param {Call} call */
export async function tellHistory(call) {
  const contacts = [{ name: 'Operations', details: { emailAddress: 'operations@example.org' } }];
  const production = textAt(
    await call('POST', '/environments', { name: 'production', production: true, contacts }),
    'uuid',
  );

  /** @type {(consumer: string, version: string, provider: string, content: string | object, place?: object) => Promise<unknown>} */
  const publish = (consumer, version, provider, content, place = { branch: 'main' }) =>
    call('POST', '/contracts/publish', {
      pacticipantName: consumer,
      pacticipantVersionNumber: version,
      ...place,
      contracts: [
        {
          consumerName: consumer,
          providerName: provider,
          specification: typeof content === 'string' ? 'graphql-operations' : 'pact',
          contentType: typeof content === 'string' ? 'application/graphql' : 'application/json',
          content: base64(content),
        },
      ],
    });
  /** @type {(provider: string, version: string, specification: string, content: string) => Promise<unknown>} */
  const publishSpec = (provider, version, specification, content) =>
    call('POST', `/provider-contracts/provider/${provider}/publish`, {
      pacticipantVersionNumber: version,
      branch: 'main',
      contract: { specification, content: base64(content), selfVerificationResults: { success: true } },
    });
  /** @type {(webVersion: string, ordersVersion: string, success: boolean) => Promise<unknown>} */
  const verify = async (webVersion, ordersVersion, success) => {
    const pact = await call('GET', `/pacts/provider/orders/consumer/web/version/${part(webVersion)}`);
    return call('POST', textAt(pact, '_links', 'pb:publish-verification-results', 'href'), {
      success,
      providerApplicationVersion: ordersVersion,
      buildUrl: 'https://ci.example.org/orders/7',
      verifiedBy: { implementation: 'Troth' },
      testResults: [{ interactionId: textAt(pact, 'interactions', 0, '_id'), success }],
    });
  };
  /** @type {(how: string, name: string, version: string, applicationInstance?: string) => Promise<unknown>} */
  const record = (how, name, version, applicationInstance) =>
    call('POST', `/pacticipants/${part(name)}/versions/${part(version)}/${how}-versions/environment/${production}`, {
      applicationInstance,
    });

  await publishSpec('orders', '1.0.0', 'oas', ordersDocument(['id', 'total', 'note']));
  await publishSpec('orders', '1.1.0', 'oas', ordersDocument(['id', 'total', 'note']));
  await publishSpec('orders', '2.0.0', 'oas', ordersDocument(['id', 'note']));
  await publishSpec('orders', '3.0.0', 'oas', ordersDocument(['id', 'total']));
  await call('PATCH', '/pacticipants/orders', {
    breakingChangePolicy: 'all',
    repositoryUrl: 'https://example.org/orders',
  });
  await call('PUT', '/pacticipants/orders/labels/backend', {});
  await publishSpec('stock', '1', 'graphql', 'type Query {\n  left: Int\n  due: Int\n}\n');
  await publishSpec('stock', '2', 'graphql', 'type Query {\n  due: Int\n}\n');

  await publish('web', '9', 'orders', pactReading('total'), { branch: 'main', tags: ['stable'] });
  await publish('web', '10+ä/b', 'orders', pactReading('id'), {
    branch: 'feat/ä',
    buildUrl: 'https://ci.example.org/web/10',
  });
  await publish('web', '11', 'billing', pactReading('id'));
  await publish('web', 'a mistake', 'orders', pactReading('total'));
  await call('DELETE', '/pacticipants/web/versions/a%20mistake');
  await publish(MOBILE, '1', 'stock', 'query Left {\n  left\n}\n');

  await verify('9', '1.0.0', false);
  await verify('9', '1.0.0', true);
  await verify('10+ä/b', '1.0.0', true);
  await verify('10+ä/b', '1.0.0', false);

  await record('deployed', 'orders', '1.0.0', 'blue');
  await record('deployed', 'orders', '1.0.0', 'green');
  await record('deployed', 'orders', '1.1.0', 'green');
  await record('deployed', 'stock', '1');
  await record('deployed', 'web', '9');
  await record('released', MOBILE, '1');

  const refusal = await call('GET', '/can-i-deploy?pacticipant=orders&version=3.0.0&environment=production');
  const changeIds = [textAt(refusal, 'breakingChanges', 0, 'id')];
  await call('POST', '/pacticipants/orders/approvals', { changeIds, reason: 'Nobody reads the note.' });
}

/** What only a database holds. The webhook is never called, and the token itself is thrown away. @param {Call} call */
export async function tellAccess(call) {
  await call('PUT', '/webhooks/6b0c7a52-3f4e-4d1a-9c58-0e2d7f6a1b34', {
    description: 'Verify new pacts',
    enabled: false,
    provider: { name: 'orders' },
    events: [{ name: 'contract_requiring_verification_published' }],
    request: { method: 'POST', url: 'https://ci.example.org/verify', body: { pact: '${pactbroker.pactUrl}' } },
  });
  const token = await call('POST', '/tokens', { name: 'web-pipeline', role: 'write', pacticipants: ['web'] });
  await call('DELETE', `/tokens/${textAt(token, 'uuid')}`);
}
