import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { expect, test } from 'vitest';
import { testBroker } from '../support/broker.js';
import { folderWith } from '../support/folders.js';
import { canIDeploy } from '../support/given.js';
import { trothHere } from '../support/in-process.js';
import { listening } from '../support/scripted-server.js';
import { hasShared, sharedPath } from '../support/shared.js';

/** The recorded reply for each address that a copy asks for. */
function recordedReplies() {
  const lines = readFileSync(sharedPath('cases/replies.jsonl'), 'utf8').trim().split('\n');
  const reply = Object.fromEntries(lines.map((line) => JSON.parse(line)).map((each) => [each.name, each.reply]));
  // Only the versions of orders were recorded, so those of web take their shape.
  const [version] = reply.versions._embedded.versions;
  const ofWeb = ['2', '1'].map((number) => ({ ...version, number, _embedded: { branchVersions: [], tags: [] } }));
  return [
    [/^\/$/, reply.index],
    [/^\/environments$/, reply.environments],
    [/currently-deployed$/, reply.deployed],
    [/currently-supported$/, reply.released],
    [/^\/pacticipants$/, reply.pacticipants],
    [/orders\/versions\?/, reply.versions],
    [/web\/versions\?/, { _embedded: { versions: ofWeb } }],
    [/orders\/branches$/, reply.branches],
    [/branches\/main\/versions\/7$/, reply['branch-version']],
    [/versions\/7\/tags\/prod$/, reply.tag],
    [/^\/integrations$/, reply.integrations],
    [/consumer\/web\/versions$/, reply['pact-versions']],
    [/web\/version\/1$/, reply.pact],
    [/web\/version\/2$/, reply['pact-latest']],
    [/verification-results\/200$/, reply['result-read']],
    [/^\/matrix.*environment=/, reply['matrix-yes']],
    [/^\/matrix/, reply['matrix-of-pair']],
  ];
}

test.skipIf(!hasShared)("a copy needs only what a real Pact Broker's replies hold", async () => {
  const replies = recordedReplies();
  const source = createServer(({ url }, response) => {
    const reply = replies.find(([address]) => address.test(url))?.[1];
    response.writeHead(reply ? 200 : 404).end(JSON.stringify(reply));
  });
  const [from, target] = [`http://127.0.0.1:${await listening(source)}`, await testBroker()];

  const { code, stdout } = await trothHere(['import', '--from', from, '-b', target.url, '--work-dir', folderWith()]);

  expect([code, stdout]).toEqual([
    0,
    expect.stringContaining(
      'with 2 pacticipants, 3 versions, 2 published contracts, 1 verification result, 1 environment, 2 deployments.',
    ),
  ]);
  const verdict = async (version) => (await canIDeploy(target, 'web', version, 'production')).summary.deployable;
  expect([await verdict('1'), await verdict('2')]).toEqual([true, null]);
});
