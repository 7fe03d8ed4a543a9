import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { routes } from '../../broker/routes.js';
import { pageRoutes } from '../../broker/ui/page-routes.js';
import { asAdmin, asReader, basic, bearer, guardedBroker, testIssuer, unsigned } from './guarded.js';

const ranks = ['open', 'read', 'write', 'admin'];

/** The rules of docs/access.md, written apart from what the routes declare. */
function needOf({ method, path }) {
  if (/^\/(health|ready|diagnostic|assets)\b/.test(path)) return 'open';
  if (/webhooks|^\/(tokens|deletions|import|export|clean)/.test(path)) return 'admin';
  if (method === 'GET' || /(for-verification|introspection\.json)$/.test(path)) return 'read';
  if (/approvals/.test(path)) return 'admin';
  return method !== 'DELETE' || /^\/pacticipants\/.*\/(branches|tags)/.test(path) ? 'write' : 'admin';
}

const asked = [
  ...routes.map((route) => ({ ...route, accept: 'application/hal+json' })),
  ...routes.map((route) => ({ ...route, accept: 'text/html' })).filter(({ method }) => method === 'GET'),
  ...pageRoutes
    .filter((page) => !routes.some(({ path }) => path === page.path))
    .map((page) => ({ ...page, accept: 'text/html' })),
  { method: 'HEAD', path: '/export', accept: '*/*' },
  { method: 'GET', path: '/no/such/path', accept: 'application/hal+json' },
  { method: 'GET', path: '/no/such/page', accept: 'text/html' },
];

let addresses = 0;

/** Expects each route to refuse with the status that `refusalOf` gives, or else to let the caller in. */
async function walk(broker, credentials, refusalOf) {
  const [found, expected] = [{}, {}];
  for (const route of asked) {
    const { method, path, accept } = route;
    // Each comes from an address of its own, or failed logins would be slowed.
    const headers = {
      ...credentials,
      accept,
      'x-forwarded-for': `10.0.${(++addresses >> 8) & 255}.${addresses & 255}`,
    };
    const body = ['GET', 'HEAD'].includes(method) ? undefined : {};
    const { status } = await broker.send(method, path.replace(/:\w+/g, 'other'), body, headers);
    const name = `${method} ${path} as ${accept}`;
    found[name] = [401, 403, 429].includes(status) || status >= 500 ? status : 'let in';
    expected[name] = refusalOf(needOf(route), route) ?? 'let in';
  }
  expect(found).toEqual(expected);
}

const upTo = (role, status) => (need) => (ranks.indexOf(need) > ranks.indexOf(role) ? status : undefined);

async function setUp(options = {}) {
  const issuer = await testIssuer();
  return {
    issuer,
    broker: await guardedBroker('sqlite', { trustProxy: true, oidcRules: [issuer.rule()], ...options }),
  };
}

const tokenWith =
  (fields) =>
  async ({ broker }) =>
    bearer((await broker.newToken(fields)).token);

test.each([
  ['the read-only user', 'read', () => asReader],
  ['the read-write user', 'admin', () => asAdmin],
  ['a read token', 'read', tokenWith({ role: 'read' })],
  ['a write token', 'write', tokenWith({ role: 'write' })],
  ['an admin token', 'admin', tokenWith({ role: 'admin' })],
  ["a CI job's token", 'write', async ({ issuer }) => bearer(await issuer.sign())],
])('%s may use the routes of the %s role, and no others', async (_, role, credentialsOf) => {
  const parts = await setUp();
  await walk(parts.broker, await credentialsOf(parts), upTo(role, 403));
});

test.each([
  ['no credentials', () => ({})],
  ['a wrong password', () => basic('ada', 'guess')],
  [
    'an expired token',
    async ({ broker }) => {
      const { token } = await broker.newToken({ role: 'admin', expiresInSeconds: 1 });
      return setTimeout(1050, bearer(token));
    },
  ],
  [
    'a revoked token',
    async ({ broker }) => {
      const { token, uuid } = await broker.newToken({ role: 'admin' });
      await broker.as(bearer(token)).call('DELETE', `/tokens/${uuid}`);
      return bearer(token);
    },
  ],
  ['an unsigned token', async ({ broker }) => bearer(unsigned((await broker.newToken({ role: 'admin' })).token))],
  ["another broker's token", async () => bearer((await (await guardedBroker()).newToken({ role: 'admin' })).token)],
  ['an unsigned CI token', async ({ issuer }) => bearer(unsigned(await issuer.sign()))],
  ['an expired CI token', async ({ issuer }) => bearer(await issuer.sign({ exp: Date.now() / 1000 - 60 }))],
  ['a token of another issuer', async () => bearer(await (await testIssuer()).sign())],
])('with %s, only the open routes answer', async (_, credentialsOf) => {
  const parts = await setUp();
  await walk(parts.broker, await credentialsOf(parts), upTo('open', 401));
});

test('public read opens the routes of the read role, and no others', async () => {
  const { broker } = await setUp({ allowPublicRead: true });
  await walk(broker, {}, upTo('read', 401));
});

test('public badges open the badges, and nothing else', async () => {
  const { broker } = await setUp({ publicBadges: true });
  await walk(broker, {}, (need, { path }) => (need === 'open' || /\/badge(\.svg)?$/.test(path) ? undefined : 401));
  expect((await broker.send('GET', '/pacticipants/badge')).status).toBe(401);
});

test('an admin token that is tied to a pacticipant reads everything, and writes nothing for another', async () => {
  const parts = await setUp();
  // These learn their owner from the body or the database, and refuse the walk's request before that.
  const ownerComesLater =
    /^(POST \/(pacticipants|contracts\/publish|.*\/(publish|approvals|verification-results))|PATCH \/\w+-versions\/:uuid)$/;
  await walk(
    parts.broker,
    await tokenWith({ role: 'admin', pacticipants: ['web'] })(parts),
    (need, { method, path }) => (ownerComesLater.test(`${method} ${path}`) ? undefined : upTo('read', 403)(need)),
  );
});
