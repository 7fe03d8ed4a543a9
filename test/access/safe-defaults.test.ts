import { afterEach, describe, expect, test, vi } from 'vitest';
import { checkAccessSettings } from '../../broker/access/check-settings.js';
import { clientAddress } from '../../broker/access/client-address.js';
import { settingsFromEnvironment } from '../../broker/settings/from-environment.js';
import { defaultSettings } from '../../broker/settings/settings.js';
import { testBroker } from '../support/broker.js';
import { trothHere } from '../support/in-process.js';
import { asAdmin, asReader, basic, bearer, guardedBroker, sendRaw, users } from './guarded.js';

const writer = { PACT_BROKER_BASIC_AUTH_USERNAME: 'ada', PACT_BROKER_BASIC_AUTH_PASSWORD: 'secret' };
const reader = { PACT_BROKER_BASIC_AUTH_READ_ONLY_USERNAME: 'bob', PACT_BROKER_BASIC_AUTH_READ_ONLY_PASSWORD: 'other' };
const ruleWith = (fields) => ({
  TROTH_OIDC_RULES: JSON.stringify([
    { issuer: 'https://ci.invalid', audience: 'troth', claims: { owner: 'acme' }, role: 'write', ...fields },
  ]),
});

afterEach(() => vi.useRealTimers());

describe('starting', () => {
  test.each([
    [{ TROTH_HOST: '0.0.0.0' }, 'or give --allow-anonymous'],
    [{ PACT_BROKER_BASIC_AUTH_USERNAME: 'ada' }, 'PACT_BROKER_BASIC_AUTH_PASSWORD is empty or not set'],
    [{ ...writer, PACT_BROKER_BASIC_AUTH_USERNAME: '' }, 'PACT_BROKER_BASIC_AUTH_USERNAME is empty or not set'],
    [{ ...writer, PACT_BROKER_BASIC_AUTH_USERNAME: 'a:b' }, 'holds a colon'],
    [{ ...writer, PACT_BROKER_BASIC_AUTH_READ_ONLY_USERNAME: 'bob' }, 'READ_ONLY_PASSWORD is empty or not set'],
    [{ ...writer, ...reader, PACT_BROKER_BASIC_AUTH_READ_ONLY_PASSWORD: 'secret' }, 'so readers could write'],
    [reader, 'there are no credentials for writing'],
    [{ PACT_BROKER_ALLOW_PUBLIC_READ: 'true' }, 'there are no credentials for writing'],
    [{ PACT_BROKER_BASIC_AUTH_ENABLED: 'true' }, 'but there is no user'],
    [{ ...writer, PACT_BROKER_BASIC_AUTH_ENABLED: 'false' }, 'but a user is set'],
    [{ TROTH_OIDC_RULES: '[{' }, 'TROTH_OIDC_RULES is not valid JSON'],
    [ruleWith({ audience: undefined }), 'Rule 1 of TROTH_OIDC_RULES cannot be used: audience is missing.'],
    [ruleWith({ claims: {} }), 'claims must narrow who gets in'],
    [ruleWith({ claims: { sub: '*' } }), 'claims must narrow who gets in'],
    [ruleWith({ issuer: 'http://ci.invalid' }), 'issuer must be an https URL'],
    [ruleWith({ pacticipant: 'orders' }), 'pacticipant is not a known field'],
    [{ TROTH_REQUESTS_PER_SECOND: '0' }, 'TROTH_REQUESTS_PER_SECOND must be from 1'],
  ])('%j stops it', async (env, complaint) => {
    expect(await trothHere('serve --port 0 --database-url sqlite::memory:', env)).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining(complaint),
    });
  });

  test.each([
    [{ host: '::1' }, true],
    [{ host: 'localhost' }, true],
    [{ host: '::' }, false],
    [{ host: '' }, false],
    [{ host: '127.0.0.1.example.org' }, false],
    [{ host: '0.0.0.0', allowAnonymous: true }, true],
    [{ host: '0.0.0.0', ...users }, true],
  ])('may %j listen: %s', (settings, isAllowed) => {
    const check = expect(() => checkAccessSettings({ ...defaultSettings, ...settings }));
    (isAllowed ? check.not : check).toThrow('--allow-anonymous');
  });

  test("the Pact Broker's variables are read without a warning", () => {
    const switches = ['BASIC_AUTH_ENABLED', 'ALLOW_PUBLIC_READ', 'PUBLIC_HEARTBEAT', 'ENABLE_PUBLIC_BADGE_ACCESS'];
    const env = {
      ...reader,
      ...writer,
      ...Object.fromEntries(switches.map((name) => [`PACT_BROKER_${name}`, 'true'])),
    };
    expect(settingsFromEnvironment({ ...env, PACT_BROKER_BASIC_AUTH_PASSWORD: 'secret\n' })).toMatchObject({
      settings: {
        basicAuthPassword: 'secret',
        basicAuthReadOnlyUsername: 'bob',
        allowPublicRead: true,
        publicBadges: true,
      },
      warnings: [],
    });
  });
});

test('on loopback, only its own host names are answered', async () => {
  const { url } = await testBroker('sqlite', { baseUrls: ['https://broker.example.org'] });
  const statuses = {
    'localhost:9292': 200,
    '[::1]:9292': 200,
    'BROKER.example.org': 200,
    'other.example.org': 403,
    'localhost.example.org': 403,
    '127.0.0.1.example.org': 403,
  };
  for (const [host, status] of Object.entries(statuses))
    expect([host, (await sendRaw(url, 'GET', { host })).status]).toEqual([host, status]);
});

test("another origin's page cannot write, even with the visitor's credentials", async () => {
  const { url } = await guardedBroker();
  const put = async (headers) => (await sendRaw(`${url}/pacticipants/web`, 'PUT', { ...asAdmin, ...headers })).status;
  const foreign = [
    { origin: 'https://other.example.org' },
    { origin: 'http://127.0.0.1:1' },
    { origin: 'null' },
    { 'sec-fetch-site': 'cross-site' },
    { 'sec-fetch-site': 'same-site' },
  ];
  expect(await Promise.all(foreign.map(put))).toEqual(foreign.map(() => 403));
  expect([await put({ origin: url }), await put({ 'sec-fetch-site': 'same-origin' }), await put({})]).toEqual([
    201, 200, 200,
  ]);
  expect((await sendRaw(url, 'GET', { ...asAdmin, 'sec-fetch-site': 'cross-site' })).status).toBe(200);
});

test('under public read, an empty token counts as none, and a wrong one is refused', async () => {
  const { as } = await guardedBroker('sqlite', { allowPublicRead: true });
  expect([(await as(bearer('')).send('GET', '/')).status, (await as(bearer('wrong')).send('GET', '/')).status]).toEqual(
    [200, 401],
  );
});

describe('failed logins', () => {
  async function brokerBehindProxy() {
    vi.useFakeTimers({ toFake: ['performance'] });
    const broker = await guardedBroker('sqlite', { trustProxy: true });
    const ask = (address, credentials) =>
      broker.send('GET', '/', undefined, { ...credentials, 'x-forwarded-for': address });
    const statusesOf = async (address, tries) => {
      const statuses = [];
      for (const credentials of tries) statuses.push((await ask(address, credentials)).status);
      return statuses;
    };
    return { broker, ask, statusesOf };
  }
  const times = (count, value) => Array(count).fill(value);
  const guess = basic('ada', 'guess');

  test('slow their own address, and no other', async () => {
    const { ask, statusesOf } = await brokerBehindProxy();
    expect(await statusesOf('10.0.0.1', [...times(9, guess), asReader, guess, guess, asAdmin])).toEqual([
      ...times(9, 401),
      200,
      401,
      429,
      429,
    ]);
    expect((await ask('10.0.0.1', guess)).headers.get('retry-after')).toBe('5');
    expect(await statusesOf('10.0.0.2, 10.0.0.1', [asAdmin])).toEqual([429]);
    expect(await statusesOf('10.0.0.2', [asAdmin])).toEqual([200]);

    vi.advanceTimersByTime(5001);
    expect(await statusesOf('10.0.0.1', [asAdmin, guess, guess])).toEqual([200, 401, 429]);
  });

  test('never hold up a valid token', async () => {
    const { broker, statusesOf } = await brokerBehindProxy();
    const { token } = await broker.newToken();
    await statusesOf('10.0.0.1', times(10, guess));
    expect(await statusesOf('10.0.0.1', [...times(11, bearer('guess')), bearer(token)])).toEqual([
      ...times(10, 401),
      429,
      200,
    ]);
  });

  test("do not count a browser's first request, which has no credentials", async () => {
    const { statusesOf } = await brokerBehindProxy();
    expect(await statusesOf('10.0.0.1', [...times(20, {}), asAdmin])).toEqual([...times(20, 401), 200]);
  });
});

test.each([
  ['10.0.0.1', '10.9.9.9', false, '10.0.0.1'],
  ['10.0.0.1', '10.9.9.9:4711', true, '10.9.9.9'],
  ['10.0.0.1', 'unknown', true, '10.0.0.1'],
  ['::ffff:10.0.0.1', undefined, false, '10.0.0.1'],
  ['10.0.0.1', '[2001:db8:0:1:a:b:c:d]:4711', true, '2001:db8:0:1::/64'],
])('a request from %s for %s, with a trusted proxy %s, counts for %s', (remoteAddress, forwarded, trusted, address) => {
  expect(clientAddress({ headers: { 'x-forwarded-for': forwarded }, socket: { remoteAddress } }, trusted)).toBe(
    address,
  );
});
