import { expect, test } from 'vitest';
import { settingsFromEnvironment } from '../../broker/settings/from-environment.js';
import { startBroker } from '../../broker/start.js';
import { TargetGuard } from '../../broker/webhooks/guard.js';
import { defaultWebhookSettings } from '../../broker/webhooks/settings.js';

// The guard only compares text: none of these hosts is looked up or contacted.
const guard = (...webhookHosts) => new TargetGuard({ ...defaultWebhookSettings, webhookHosts });

test.each(
  Object.entries({
    loopback: ['127.0.0.1', '127.9.9.9', '2130706433', '0x7f.1', '[::1]', '[::ffff:127.0.0.1]'],
    private: ['10.1.2.3', '172.16.0.1', '192.168.1.1', '100.64.0.1', '[fd12::1]', '[::ffff:10.1.2.3]'],
    'link-local': ['169.254.1.1', '[fe80::1]'],
    reserved: [
      '0.0.0.0',
      '[::]',
      '224.0.0.1',
      '255.255.255.255',
      '[64:ff9b::a01:203]',
      '[2002:a01:203::]',
      '[::a01:203]',
    ],
  }).flatMap(([kind, hosts]) => hosts.map((host) => [host, kind])),
)('%s is refused as %s', (host, kind) => {
  expect(guard().refusalOf('POST', new URL(`https://${host}/`))).toContain(`is a ${kind} address`);
});

test.each([
  [[], 'ci.test', '93.184.1.1', true],
  [[], 'ci.test', '2a00:1::1', true],
  [[], 'ci.test', '10.0.0.1', false],
  [['CI.test'], 'ci.test', '10.0.0.1', true],
  [['ci.test'], 'ci.test.', '93.184.1.1', true],
  [['ci.test'], 'ci.test', '169.254.1.1', false],
  [['ci.test'], 'ci.test', 'fe80::1%eth0', false],
  [['ci.test'], 'other.test', '93.184.1.1', false],
  [['ci.test'], 'x.ci.test', '93.184.1.1', false],
  [['*.ci.test'], 'x.ci.test', '93.184.1.1', true],
  [['*.ci.test'], 'xci.test', '93.184.1.1', false],
  [['*.ci.test'], 'x.ci.test.other.test', '93.184.1.1', false],
  [['*.ci.test'], 'x.ci.test', '10.0.0.1', false],
  [['/.*\\\\.ci\\\\.test$/'], 'x.ci.test', '93.184.1.1', true],
  [['/\\Aci\\.test\\z/'], 'ci.test', '93.184.1.1', true],
  [['10.2.3.41/24'], 'ci.test', '10.2.3.9', true],
  [['10.2.3.41/24'], 'ci.test', '10.2.4.9', false],
  [['10.2.3.41/24'], 'ci.test', '93.184.1.1', false],
  [['fd00::/8'], 'ci.test', 'fd12::1', true],
  [['169.254.1.1'], 'ci.test', '169.254.1.1', true],
])('with %j listed, %s at %s is allowed: %s', (hosts, host, address, allowed) => {
  const refusal =
    guard(...hosts).refusalOf('POST', new URL(`https://${host}`)) ?? guard(...hosts).refusalOfAddress(host, address);
  expect(refusal === undefined).toBe(allowed);
});

test('a scheme, a method or a name that is not listed is refused before any look-up', () => {
  expect([
    guard().refusalOf('POST', new URL('http://ci.test')),
    guard().refusalOf('GET', new URL('https://ci.test')),
    guard('other.test').refusalOf('POST', new URL('https://ci.test')),
  ]).toEqual([
    'The scheme http is not in PACT_BROKER_WEBHOOK_SCHEME_WHITELIST.',
    'The method GET is not in PACT_BROKER_WEBHOOK_HTTP_METHOD_WHITELIST.',
    'ci.test is not in PACT_BROKER_WEBHOOK_HOST_WHITELIST.',
  ]);
});

test.each(['https://ci.test', 'ci.test:8080', 'a.test,b.test', '10.0.0.0/33', '/(/', '*'])(
  'a broker does not start with %s in its list of hosts',
  (entry) =>
    expect(startBroker({ port: 0, webhookHosts: [entry], databaseUrl: 'sqlite::memory:' })).rejects.toThrow(
      `"${entry}" cannot be used in`,
    ),
);

test("the Pact Broker's settings are read, and a mistake in one is named", () => {
  const { settings, warnings } = settingsFromEnvironment({
    PACT_BROKER_WEBHOOK_HOST_WHITELIST: 'ci.test 10.0.0.0/8',
    PACT_BROKER_WEBHOOK_SCHEME_WHITELIST: 'https http',
    PACT_BROKER_WEBHOOK_HTTP_METHOD_WHITELIST: 'POST PUT',
    PACT_BROKER_WEBHOOK_RETRY_SCHEDULE: '1 5',
    PACT_BROKER_WEBHOOK_HTTP_CODE_SUCCESS: '200 303',
  });
  expect(warnings).toEqual([]);
  expect(settings).toMatchObject({
    webhookHosts: ['ci.test', '10.0.0.0/8'],
    webhookSchemes: ['https', 'http'],
    webhookMethods: ['POST', 'PUT'],
    webhookRetrySeconds: [1, 5],
    webhookSuccessStatuses: [200, 303],
  });
  expect(() => settingsFromEnvironment({ PACT_BROKER_WEBHOOK_RETRY_SCHEDULE: '10,60' })).toThrow(
    'PACT_BROKER_WEBHOOK_RETRY_SCHEDULE must be whole seconds, separated by spaces, and has "10,60".',
  );
});
