import { expect, test } from 'vitest';
import { clientOf, testBroker } from '../support/broker.js';
import { bearer, testIssuer } from './guarded.js';

async function brokerWith(...oidcRules) {
  const { url } = await testBroker('sqlite', { oidcRules, logLevel: 'silent' });
  return (token, name = 'orders') => clientOf(url, bearer(token)).send('PUT', `/pacticipants/${name}/versions/1`, {});
}

test('the first rule that fits a job decides what it may do', async () => {
  const issuer = await testIssuer();
  const write = await brokerWith(
    issuer.rule({
      claims: { sub: 'repo:acme/orders', ref: 'refs/heads/release.*', protected: 'true' },
      pacticipants: ['orders'],
    }),
    issuer.rule({ role: 'read' }),
  );
  const onRelease = await issuer.sign({ ref: 'refs/heads/release.2', protected: true });

  expect((await write(onRelease)).status).toBe(201);
  expect((await write(onRelease, 'web')).body.error).toBe(
    'These credentials may write only for orders, and this request writes for web.',
  );
  for (const ref of ['refs/heads/release-2', 'x/refs/heads/release.2', undefined]) {
    expect((await write(await issuer.sign({ ref, protected: true }))).body.error).toMatch(/have the read role/);
  }
});

test.each([
  [{ owner: 'acme-fans' }, 403, 'fits no rule in TROTH_OIDC_RULES'],
  [{ owner: undefined }, 403, 'fits no rule in TROTH_OIDC_RULES'],
  [{ aud: 'cloud' }, 401, 'for one with the audience troth'],
  [{ exp: 1 }, 401, 'The token has expired'],
  [{ exp: undefined }, 401, 'missing required "exp" claim'],
  [{ nbf: 4e9 }, 401, '"nbf" claim'],
])('a token with %o gets %i', async (claims, status, words) => {
  const issuer = await testIssuer();
  const write = await brokerWith(issuer.rule());
  expect(await write(await issuer.sign(claims))).toMatchObject({
    status,
    body: { error: expect.stringContaining(words) },
  });
});

test('a rule holds only for its own issuer and audience', async () => {
  const [ours, theirs] = [await testIssuer(), await testIssuer()];
  const write = await brokerWith(
    ours.rule(),
    ours.rule({ audience: 'docs', role: 'read' }),
    theirs.rule({ role: 'read' }),
  );
  const tokens = [ours.sign(), ours.sign({ aud: 'docs' }), theirs.sign(), theirs.sign({ iss: ours.url })];
  const replies = await Promise.all(tokens.map(async (token) => write(await token)));
  expect(replies.map(({ status }) => status)).toEqual([201, 403, 403, 401]);
});

test('an issuer that is down gives a 503, until it is back', async () => {
  const issuer = await testIssuer();
  const [write, token] = [await brokerWith(issuer.rule()), await issuer.sign()];
  issuer.isDown = true;
  expect(await write(token)).toMatchObject({
    status: 503,
    body: { error: expect.stringContaining('cannot be fetched') },
  });
  issuer.isDown = false;
  expect((await write(token)).status).toBe(201);
});
