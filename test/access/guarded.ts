import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { onTestFinished } from 'vitest';
import { clientOf, testBroker } from '../support/broker.js';

export const users = {
  basicAuthUsername: 'ada',
  basicAuthPassword: 'pässword:of ada',
  basicAuthReadOnlyUsername: 'reader',
  basicAuthReadOnlyPassword: 'password of the reader',
};

export const basic = (name, password) => ({
  authorization: `Basic ${Buffer.from(`${name}:${password}`).toString('base64')}`,
});
export const bearer = (token) => ({ authorization: `Bearer ${token}` });
export const asAdmin = basic(users.basicAuthUsername, users.basicAuthPassword);
export const asReader = basic(users.basicAuthReadOnlyUsername, users.basicAuthReadOnlyPassword);

/** A broker with both basic users. Its own `send` has no credentials, and `as` gives a client with some. */
export async function guardedBroker(engine = 'sqlite', options = {}) {
  const broker = await testBroker(engine, { ...users, ...options });
  const as = (headers) => clientOf(broker.url, headers);
  const newToken = (fields) => as(asAdmin).call('POST', '/tokens', { name: 'pipeline', role: 'write', ...fields });
  return { ...broker, as, admin: as(asAdmin), newToken };
}

/** For headers that `fetch` will not send, such as Host. */
export async function sendRaw(url, method, headers) {
  const [response] = await once(request(url, { method, headers, agent: false }).end(), 'response');
  return { status: response.statusCode, body: JSON.parse(await text(response)) };
}

/** An OpenID Connect issuer on loopback, for the length of this test. */
export async function testIssuer() {
  const { publicKey, privateKey } = await generateKeyPair('RS256');
  const keys = [{ ...(await exportJWK(publicKey)), kid: 'first' }];
  const server = createServer(({ url: path }, response) => {
    const documents = {
      '/.well-known/openid-configuration': { issuer: issuer.url, jwks_uri: `${issuer.url}/keys` },
      '/keys': { keys },
    };
    response.writeHead(issuer.isDown ? 500 : 200).end(JSON.stringify(documents[path]));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const usual = () => ({
    iss: issuer.url,
    aud: 'troth',
    sub: 'repo:acme/orders',
    owner: 'acme',
    exp: Date.now() / 1000 + 300,
  });
  const issuer = {
    url: `http://127.0.0.1:${server.address().port}`,
    isDown: false,
    sign: (claims = {}) =>
      new SignJWT({ ...usual(), ...claims }).setProtectedHeader({ alg: 'RS256', kid: 'first' }).sign(privateKey),
    rule: (fields = {}) => ({
      issuer: issuer.url,
      audience: 'troth',
      claims: { owner: 'acme' },
      role: 'write',
      ...fields,
    }),
  };
  return issuer;
}

export const unsigned = (token) => `${Buffer.from('{"alg":"none"}').toString('base64url')}.${token.split('.')[1]}.`;
