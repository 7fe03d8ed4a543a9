import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { settingsFromEnvironment } from '../../broker/settings/from-environment.js';
import { testBroker } from '../support/broker.js';

const page = (name) => readFileSync(`docs/${name}.md`, 'utf8');

test('every variable that the broker reads is in the manual', () => {
  const read = new Set();
  settingsFromEnvironment(new Proxy({}, { get: (_, name) => void read.add(name) }));
  const manual = page('running') + page('access');
  expect(read).toContain('TROTH_HOST');
  expect([...read].filter((name) => !name.includes('WEBHOOK') && !new RegExp(`\`${name}\\b`).test(manual))).toEqual([]);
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
