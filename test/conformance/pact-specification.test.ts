import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { matchMessage, matchRequest, matchResponse } from '../../contracts/pact/matching/match.js';
import { pactFrom } from '../../contracts/pact/read.js';
import { messageOnWire, requestOnWire, responseOnWire } from '../../contracts/pact/wire.js';
import { readJson } from '../../contracts/read-json.js';
import { decodeText } from '../../contracts/text.js';
import { hasShared, sharedPath } from '../support/shared.js';

const folder = sharedPath('public/pact-specification');
const files = hasShared ? readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.json')) : [];

function read(version: string, kind: string, written) {
  const type = kind === 'message' ? 'Asynchronous/Messages' : 'Synchronous/HTTP';
  const parts = kind === 'message' ? written : { request: {}, response: {}, [kind]: written };
  const interactions = [version === 'v4' ? { type, ...parts } : parts];
  const document = { [kind === 'message' && version !== 'v4' ? 'messages' : 'interactions']: interactions };
  return pactFrom({ ...document, metadata: { pactSpecification: { version } } }, 'the case').interactions[0][kind];
}

const compare = {
  // A request line cannot hold the empty path that some cases have.
  request: (expected, actual) =>
    matchRequest(expected, { ...requestOnWire(actual), ...(actual.path === '' && { target: '' }) }),
  response: (expected, actual) => matchResponse(expected, responseOnWire(actual)),
  message: (expected, actual) => matchMessage(expected, messageOnWire(actual)),
};

describe.skipIf(!hasShared)('the matching cases of the Pact specification', () => {
  it('are all here', () => expect(files).toHaveLength(715));

  it.each(files)('%s', (file) => {
    const [version, kind] = file.split(/[/\\]/);
    const { match, expected, actual } = readJson(decodeText(readFileSync(`${folder}/${file}`), file), file);
    const mismatches = compare[kind](read(version, kind, expected), read(version, kind, actual));
    if (match) expect(mismatches).toEqual([]);
    else expect(mismatches).not.toEqual([]);
  });
});
