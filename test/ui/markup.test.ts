import { describe, expect, test } from 'vitest';
import { engines, testBroker } from '../support/broker.js';
import { given, versionPath } from '../support/given.js';
import { openShop, withMarkup } from './shop.js';
import { visit } from './visit.js';

const policy =
  "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

describe.each(engines)('on %s', (engine) => {
  test('markup in any field stays text on every page and badge', async () => {
    const broker = await testBroker(engine);
    const words = new Set();
    const { everyPage, badges } = await openShop(broker, (word) => (words.add(word), withMarkup(word)));
    let shown = '';
    for (const path of [...everyPage, ...badges]) {
      const { status, headers, source, text, tags } = await visit(broker, path);
      expect({ path, status, policy: headers.get('content-security-policy') }).toEqual({
        path,
        status: 200,
        policy: badges.includes(path) ? "default-src 'none'" : policy,
      });
      expect(source, path).not.toContain('<x-x');
      expect(tags('x-x'), path).toEqual([]);
      if (!path.includes('can-i-merge')) expect(text, path).toContain(withMarkup(''));
      shown += text;
    }
    const forms = (text) => [text, JSON.stringify(text).slice(1, -1), encodeURIComponent(text)];
    expect([...words].filter((word) => !forms(withMarkup(word)).some((form) => shown.includes(form)))).toEqual([]);
  });
});

test('markup in an address stays text in forms, messages and badges', async () => {
  const broker = await testBroker();
  await openShop(broker);
  const markup = withMarkup('typed');
  for (const path of [
    '/?q=$',
    '/pacticipants?q=$',
    '/pacticipants/$',
    '/can-i-deploy?pacticipant=web&version=$&environment=prod',
    '/can-i-deploy?pacticipant=$&version=v1&environment=$',
    '/deployment-plan?environment=prod&q[][pacticipant]=$&q[][version]=$',
    '/matrix/provider/orders/consumer/web?consumerBranch=$',
    '/network?environment=$',
    '/provider-contracts/provider/orders/latest?from=$&q=$',
    '/pacticipants/web/main-branch/can-i-merge/badge?label=$%00%EF%BF%BF',
  ]) {
    const { source, text, tags } = await visit(broker, path.replaceAll('$', encodeURIComponent(markup)));
    expect(source, path).not.toMatch(/<x-x|[\0\uffff]/);
    expect([text, ...tags('input').map((input) => input.getAttribute('value'))].join(), path).toContain(markup);
  }
});

test.each([
  ['https://ci.example.org/builds/1?a="b"', true],
  ['HTTP://ci.example.org/', true],
  ['javascript:alert(1)//https://example.org', false],
  [' javascript:alert(1)', false],
  ['data:text/html,hello', false],
  ['//example.org', false],
  ['git@example.org:shop/web.git', false],
  ['https://', false],
])('the build or repository URL %s is a link: %s', async (url, isLink) => {
  const broker = await testBroker();
  await given(broker).pact('web', '1', 'orders').verified('orders', '1', { buildUrl: url });
  await broker.call('PATCH', '/pacticipants/web', { repositoryUrl: url });
  await broker.call('PATCH', versionPath('web', '1'), { buildUrl: url });
  for (const path of [
    '/pacticipants/web',
    '/pacticipants/web/versions',
    '/pacticipants/web/versions/1',
    '/pacts/provider/orders/consumer/web/version/1/verification-results/latest',
  ]) {
    const { text, tags } = await visit(broker, path);
    expect(
      tags('a').some((link) => link.getAttribute('href') === url),
      path,
    ).toBe(isLink);
    if (!isLink) expect(text, path).toContain(url.trim());
  }
});
