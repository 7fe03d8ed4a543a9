import { expect, test } from 'vitest';
import { BrokerClient, BrokerError } from '../../index.js';
import { scriptedServer } from '../support/scripted-server.js';

const fine = { json: { fine: true } };
const busy = (status, seconds = '0') => ({ status, headers: { 'retry-after': seconds }, text: '' });

test.each([
  ['GET', busy(503), 2],
  ['PUT', busy(502), 2],
  ['GET', 'drop', 2],
  ['POST', busy(429), 2],
  ['POST', busy(503), 1],
  ['PATCH', busy(504), 1],
  ['POST', 'drop', 1],
  ['GET', busy(500), 1],
  ['GET', busy(404), 1],
  ['GET', busy(503, '3600'), 1],
])('%s after %j is sent %i time(s)', async (method, first, times) => {
  const { url, requests } = await scriptedServer(first, fine);
  const outcome = await new BrokerClient({ baseUrl: url }).request(method, '/').catch((error) => error);

  expect(requests).toHaveLength(times);
  expect(outcome).toEqual(times === 2 ? fine.json : expect.any(BrokerError));
});

test('gives up after four tries', async () => {
  const { url, requests } = await scriptedServer(busy(503));
  await expect(new BrokerClient({ baseUrl: url }).request('GET', '/')).rejects.toMatchObject({ status: 503 });
  expect(requests).toHaveLength(4);
});

test('never records a deployment twice', async () => {
  const environments = { json: { _embedded: { environments: [{ name: 'test', uuid: 'u' }] } } };
  const { url, requests } = await scriptedServer(environments, busy(503));
  const deployment = { pacticipant: 'Web App', version: '1+a/b', environment: 'test' };

  await expect(new BrokerClient({ baseUrl: `${url}/broker/` }).recordDeployment(deployment)).rejects.toThrow(
    'answered 503',
  );
  expect(requests.map((request) => `${request.method} ${request.url}`)).toEqual([
    'GET /broker/environments',
    'POST /broker/pacticipants/Web%20App/versions/1%2Ba%2Fb/deployed-versions/environment/u',
  ]);
});

test.each([
  [{ versions: [] }, 'No version is named.'],
  [{ versions: [{ pacticipant: 'web', version: undefined }] }, 'No version of web is named.'],
  [
    { versions: [{ pacticipant: 'web', version: '1' }], toEnvironment: '' },
    'The environment in the question is empty.',
  ],
])('does not ask a question with a hole in it (%#)', async (question, message) => {
  const { url } = await scriptedServer({ json: { summary: { deployable: true } } });
  await expect(new BrokerClient({ baseUrl: url }).canIDeploy(question)).rejects.toThrow(message);
});

test('stops waiting for a silent broker', async () => {
  const { url } = await scriptedServer('hang');
  await expect(new BrokerClient({ baseUrl: url, timeoutSeconds: 0.05 }).request('GET', '/')).rejects.toThrow(
    `Cannot reach the broker at ${url}: it did not answer in time. Try again later.`,
  );
});

test.each([
  [{ token: 'secret\n', username: 'me' }, '', 'Bearer secret'],
  [{ username: 'me', password: 'pä:ss' }, '', `Basic ${Buffer.from('me:pä:ss').toString('base64')}`],
  [{}, 'me:p%40ss@', `Basic ${btoa('me:p@ss')}`],
])(
  'sends its credentials to its own origin only, and never logs them (%#)',
  async (credentials, inUrl, authorization) => {
    const other = await scriptedServer(fine);
    const own = await scriptedServer({ status: 302, headers: { location: `${other.url}/there` }, text: '' });
    const log = [];
    const baseUrl = own.url.replace('//', `//${inUrl}`);
    await new BrokerClient({ baseUrl, ...credentials, log: (line) => log.push(line) }).request('GET', '/');

    expect([own, other].map(({ requests }) => requests[0].headers.authorization)).toEqual([authorization, undefined]);
    expect(log).toEqual([`> GET ${own.url}/`, '< 302', `> GET ${other.url}/there`, '< 200']);
  },
);

test.each([
  [{ status: 400, json: { errors: { name: ['is missing'] } } }, 'name: is missing'],
  [{ status: 409, json: { notices: [{ text: 'Other content' }] } }, 'Other content'],
  [{ status: 404, text: '<html>' }, "Check the names in it, and the broker's base URL."],
  [{ status: 301, headers: { location: '/new' }, text: '' }, 'It points to /new. Check the base URL.'],
])('explains a refusal (%#)', async (reply, explanation) => {
  const { url } = await scriptedServer(reply);
  await expect(new BrokerClient({ baseUrl: url }).request('POST', '/things')).rejects.toMatchObject({
    message: `The broker answered ${reply.status} to POST ${url}/things.\n${explanation}`,
    status: reply.status,
    reply: reply.json,
  });
});

test('refuses a base URL that is not one, without showing its password', () => {
  expect(() => new BrokerClient({ baseUrl: 'me:secret@broker' })).toThrow('"broker" is not an HTTP URL.');
});
