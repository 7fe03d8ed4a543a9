import axe from 'axe-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { openBroker, testBroker } from '../support/broker.js';
import { chromiumPath, launchBrowser } from '../support/browser.js';
import { openShop, withMarkup } from './shop.js';

describe.skipIf(!chromiumPath)('in Chromium', () => {
  let browser, broker, shop;
  beforeAll(async () => {
    [browser, broker] = await Promise.all([launchBrowser(), openBroker()]);
    shop = await openShop(broker);
  });
  afterAll(() => Promise.all([browser?.close(), broker?.close()]));

  async function open(path, options = {}) {
    const page = await browser.newPage({ baseURL: broker.url, ...options });
    onTestFinished(() => page.close());
    await page.goto(path);
    return page;
  }

  async function follow(page, control) {
    await Promise.all([page.waitForEvent('load'), control.click()]);
  }

  const heading = (page) => page.getByRole('heading', { level: 1 }).textContent();

  test('the overview leads to a failing cell, and that to its mismatch, with scripts off', async () => {
    const page = await open('/', { javaScriptEnabled: false });
    await follow(page, page.getByRole('link', { name: 'Matrix of web and orders' }));
    await follow(page, page.getByRole('link', { name: 'Failed: web v3 with orders v2' }));

    expect(await heading(page)).toBe('orders v2 failed the pact of web v3.');
    const values = page.locator('.mismatch pre');
    expect(await values.allTextContents()).toEqual(['"wanted"', '"got"']);
    const [expected, actual] = [await values.first().boundingBox(), await values.last().boundingBox()];
    expect(actual.y).toBe(expected.y);
  });

  test('the can-i-deploy form leads to the consumer that a change breaks, with scripts off', async () => {
    const page = await open('/', { javaScriptEnabled: false });
    await follow(page, page.getByRole('link', { name: 'Can I deploy' }));
    await page.getByLabel('Service').selectOption('orders');
    await page.getByLabel('Environment').selectOption('prod');
    await follow(page, page.getByRole('button', { name: 'Ask' }));
    await follow(page, page.getByRole('link', { name: 'v2' }));

    expect(await heading(page)).toBe('No: orders v2 cannot go to prod.');
    const cause = page.getByText('billing v1 (live in prod) uses it in "bill"');
    expect((await cause.boundingBox()).y).toBeLessThan(page.viewportSize().height / 2);
    await follow(page, page.getByRole('row', { name: 'Blocks' }).getByRole('link', { name: 'billing' }));
    expect(await heading(page)).toBe('billing');
  });

  test('a plan can be made with the keyboard alone', async () => {
    const page = await open('/deployment-plan');
    for (const key of ['Tab', 'Enter', 'Tab']) await page.keyboard.press(key);
    await page.keyboard.type('prod');
    for (const word of ['billing', 'v1']) {
      await page.keyboard.press('Tab');
      await page.keyboard.type(word);
    }
    await Promise.all([page.waitForEvent('load'), page.keyboard.press('Enter')]);
    expect(await heading(page)).toBe('Deploy 1 version to prod in 1 step.');
  });

  test('the script filters rows, and copies a command', async () => {
    const page = await open('/', { permissions: ['clipboard-read', 'clipboard-write'] });
    await page.getByRole('searchbox').fill('BILL');
    expect(await page.locator('tbody tr:visible td:first-child').allTextContents()).toEqual(['billing']);

    await page.goto('/pacticipants/orders');
    await page.getByRole('button', { name: 'Copy' }).click();
    await expect
      .poll(() => page.evaluate('navigator.clipboard.readText()'), { timeout: 60_000 })
      .toBe(
        'troth verify --provider orders --owed --provider-app-version v2 --publish --provider-base-url "$PROVIDER_BASE_URL"',
      );
  });

  test("the provider's page fires the webhooks of what it owes, and says what came of it", async () => {
    const page = await open('/pacticipants/orders');
    await follow(page, page.getByRole('button', { name: 'Fire their webhooks again' }));
    expect(await page.locator('.note').textContent()).toContain('No webhook covers these.');
  });

  test('axe-core finds nothing serious on any page, light or dark', async () => {
    const empty = await testBroker();
    const page = await open('/');
    const found = [];
    for (const path of [...shop.everyKind, empty.url, '/nowhere', '/network?environment=moon']) {
      await page.goto(path);
      await page.evaluate(axe.source);
      // Only colours differ in the dark.
      for (const [colorScheme, runOnly] of [['light'], ['dark', ['color-contrast', 'link-in-text-block']]]) {
        await page.emulateMedia({ colorScheme });
        const { violations } = await page.evaluate(
          `axe.run(${JSON.stringify({ runOnly, resultTypes: ['violations'] })})`,
        );
        for (const { id, impact, nodes } of violations) {
          if (['serious', 'critical'].includes(impact)) found.push(`${path} ${colorScheme} ${id}: ${nodes[0].html}`);
        }
      }
    }
    expect(found).toEqual([]);
  });

  test('long names with markup make no element, and no page wider than a phone', async () => {
    const marked = await testBroker();
    const { everyKind } = await openShop(marked, (word) => withMarkup(word.padEnd(60, 'x')));
    const page = await open(marked.url, { viewport: { width: 360, height: 700 } });
    const complaints = [];
    page.on('console', (message) => complaints.push(message.text()));
    page.on('pageerror', (error) => complaints.push(error.message));
    for (const path of everyKind) {
      await page.goto(marked.url + path);
      const seen = await page.evaluate(
        "({ made: document.querySelectorAll('x-x').length, width: document.documentElement.scrollWidth })",
      );
      expect(seen, path).toEqual({ made: 0, width: 360 });
    }
    expect(complaints).toEqual([]);
  });

  test('the policy refuses a script that is written into a page', async () => {
    const page = await open('/');
    const title = await page.evaluate(`
      document.body.append(Object.assign(document.createElement('script'), { text: 'document.title = "ran"' }));
      document.title`);
    expect(title).toBe('Overview · Troth');
  });
});
