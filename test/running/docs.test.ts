import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { settingsFromEnvironment } from '../../broker/settings/from-environment.js';
import { eventNames, placeholderNames } from '../../broker/webhooks/model.js';
import { testBroker } from '../support/broker.js';

const page = (name) => readFileSync(`docs/${name}.md`, 'utf8');

test('every variable that the broker reads is in the manual', () => {
  const read = new Set();
  settingsFromEnvironment(new Proxy({}, { get: (_, name) => void read.add(name) }));
  const manual = page('running') + page('access') + page('webhooks');
  expect(read).toContain('TROTH_HOST');
  expect([...read].filter((name) => !new RegExp(`\`${name}\\b`).test(manual))).toEqual([]);
});

test('every metric is in the manual', async () => {
  const { text } = await (await testBroker()).send('GET', '/metrics', undefined, { accept: 'text/plain' });
  const names = [...text.matchAll(/^# TYPE (\w+)/gm)].map(([, name]) => name.replace(/_(waiting|capacity)$/, '_busy'));
  expect(names).toContain('troth_verdicts_total');
  expect(names.filter((name) => !page('running').includes(`\`${name}\``))).toEqual([]);
});

test("the manual's OIDC rules can be used as they are", () => {
  const [, rules] = /```json\n(.*?)```/s.exec(page('access'));
  expect(settingsFromEnvironment({ TROTH_OIDC_RULES: rules }).settings.oidcRules).toEqual(JSON.parse(rules));
});

test("every webhook's event and placeholder is in the manual", () => {
  expect([...eventNames, ...placeholderNames].filter((name) => !page('webhooks').includes(`\`${name}\``))).toEqual([]);
});

test("the compose file's replicas have settings that a broker takes", () => {
  const { services } = parse(readFileSync('compose.yaml', 'utf8').replace(/\$\{(\w+):\?.*\}/g, '$1'), { merge: true });
  for (const name of ['troth-1', 'troth-2']) {
    expect(settingsFromEnvironment(services[name].environment)).toMatchObject({
      settings: {
        databaseUrl: `postgres://troth:${services.postgres.environment.POSTGRES_PASSWORD}@postgres/troth`,
        basicAuthPassword: 'ADMIN_PASSWORD',
      },
      warnings: [],
    });
  }
});
