import { describe, expect, it, onTestFinished } from 'vitest';
import { startStub } from '../../stub/start-stub.js';
import { run, rustPactCommand, troth } from '../support/commands.js';
import { hasShared, sharedPath } from '../support/shared.js';

const pact = sharedPath('public/openapi-pact-comparator/example-petstore-valid/pact.json');

const verifiers = {
  'the Rust verifier': (url: URL, flags) =>
    run([...rustPactCommand, 'verifier', '--file', pact, '--hostname', url.hostname, '--port', url.port, ...flags]),
  'troth verify': (url: URL, flags) => troth(['verify', '--pact', pact, '--provider-base-url', url.origin, ...flags]),
};

describe.skipIf(!hasShared)('the stub of the Petstore pact', () => {
  it.each(Object.entries(verifiers))('satisfies %s, but only when it is told the states', async (_, verify) => {
    const stub = await startStub({ files: [pact] });
    onTestFinished(() => stub.stop());
    const url = new URL(stub.url);
    expect(await verify(url, ['--state-change-url', `${stub.url}/_troth/state`])).toMatchObject({ code: 0 });
    expect(stub.requests().map(({ status }) => status)).toEqual([405, 200, 404, 200]);
    stub.reset();
    expect(await verify(url, [])).toMatchObject({ code: 1 });
  });
});
