import { createServer } from 'node:https';
import { connect } from 'node:net';
import { afterEach, expect, test, vi } from 'vitest';
import { proxyFor } from '../../client/proxy.js';
import { BrokerClient } from '../../index.js';
import { selfSigned } from '../support/certificates.js';
import { troth } from '../support/commands.js';
import { listening, scriptedServer } from '../support/scripted-server.js';

const yes = { summary: { deployable: true } };

afterEach(() => void vi.unstubAllEnvs());

function get(baseUrl, env) {
  for (const [name, value] of Object.entries({ no_proxy: '', NO_PROXY: '', ...env })) vi.stubEnv(name, value);
  return new BrokerClient({ baseUrl }).request('GET', '/');
}

/** A broker whose certificate is its own authority. */
async function secureBroker(options = {}) {
  const { cert, key, folder, certFile, keyFile } = selfSigned();
  const port = await listening(
    createServer({ cert, key, ca: cert, ...options }, (_, response) => response.end(JSON.stringify(yes))),
  );
  return { url: `https://127.0.0.1:${port}`, port, folder, certFile, keyFile };
}

test('a private authority is refused until it is named', async () => {
  const { url, folder, certFile } = await secureBroker();
  await expect(get(url, {})).rejects.toThrow('its certificate is not trusted. Name your CA in SSL_CERT_FILE');
  expect(await get(url, { SSL_CERT_FILE: certFile })).toEqual(yes);
  expect(await get(url, { SSL_CERT_FILE: '', SSL_CERT_DIR: folder })).toEqual(yes);
  expect(await get(url, { SSL_CERT_DIR: '', PACT_BROKER_DISABLE_SSL_VERIFICATION: 'true' })).toEqual(yes);
});

test('a client certificate is shown to a broker that asks for one', async () => {
  const { url, certFile, keyFile } = await secureBroker({ requestCert: true });
  expect(
    await get(url, { SSL_CERT_FILE: certFile, X509_CLIENT_CERT_FILE: certFile, X509_CLIENT_KEY_FILE: keyFile }),
  ).toEqual(yes);
});

test('plain HTTP is handed to the proxy, unless the host is exempt', async () => {
  const [proxy, broker] = [await scriptedServer({ json: 'proxy' }), await scriptedServer({ json: 'broker' })];
  const http_proxy = proxy.url.replace('//', '//me:secret@');

  expect(await get(broker.url, { http_proxy })).toBe('proxy');
  expect(await get(broker.url, { http_proxy, NO_PROXY: '127.0.0.1' })).toBe('broker');
  expect(proxy.requests).toMatchObject([
    { url: `${broker.url}/`, headers: { 'proxy-authorization': `Basic ${btoa('me:secret')}` } },
  ]);
});

test('the built can-i-deploy reaches a private HTTPS broker through a tunnel', async () => {
  const { url, port, certFile } = await secureBroker();
  const proxy = await scriptedServer();
  const tunnels = [];
  proxy.server.on('connect', (request, socket) => {
    tunnels.push(request.url);
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    const onward = connect(port, '127.0.0.1');
    for (const [from, to] of [
      [socket, onward],
      [onward, socket],
    ])
      from.on('error', () => to.destroy()).pipe(to);
  });
  const env = { https_proxy: proxy.url, no_proxy: '', NO_PROXY: '', SSL_CERT_FILE: certFile };

  expect(await troth(['can-i-deploy', '-a', 'web', '-e', '1', '-b', url], { env })).toMatchObject({
    code: 0,
    stderr: '',
  });
  expect(tunnels).toEqual([`127.0.0.1:${port}`]);
});

test.each([
  ['*', 'https://broker.example.org', false],
  ['example.org', 'https://broker.example.org', false],
  ['other.test, .example.org', 'https://broker.example.org', false],
  ['example.org:443', 'https://broker.example.org', false],
  ['example.org:8443', 'https://broker.example.org', true],
  ['example.org', 'https://notexample.org', true],
  ['192.0.2.0/24', 'https://192.0.2.7', false],
  ['192.0.2.0/24', 'https://198.51.100.7', true],
  ['::1', 'https://[::1]:9292', false],
])('with NO_PROXY=%s, whether %s is proxied is %s', (NO_PROXY, url, isProxied) => {
  expect(proxyFor(new URL(url), { HTTPS_PROXY: 'proxy.test:3128', NO_PROXY })?.href).toBe(
    isProxied ? 'http://proxy.test:3128/' : undefined,
  );
});
