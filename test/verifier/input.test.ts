import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { InputError } from '../../contracts/input-error.js';
import { verifyProvider } from '../../verifier/verify-provider.js';
import { folderWith } from '../support/folders.js';
import { asking, pactFile, pactOf, startProvider } from './provider.js';

it('reads every pact in a folder, however it was saved, and passes over what is not for this provider', async () => {
  const text = JSON.stringify(pactOf([asking('GET /café')]), null, 2);
  const folder = folderWith({
    'a bom.json': `\uFEFF${text}`,
    'crlf.JSON': text.replaceAll('\n', '\r\n'),
    'nested/utf16.json': Buffer.from(`\uFEFF${text}`, 'utf16le'),
    'other.json': pactOf([asking('GET /', { status: 500 })], { provider: 'stock' }),
    'package.json': { name: 'shop' },
    'README.md': 'Pacts.',
  });
  const { url } = await startProvider();
  const { success, pacts, notices } = await verifyProvider({
    pacts: [folder],
    provider: 'orders',
    providerBaseUrl: url,
  });
  expect({ success, sources: pacts.map(({ source }) => source), notices }).toEqual({
    success: true,
    sources: ['a bom.json', 'crlf.JSON', 'nested/utf16.json'].map((name) => join(folder, name)),
    notices: [
      `${join(folder, 'package.json')} was passed over: it is not a pact.`,
      `${join(folder, 'other.json')} was passed over: its provider is "stock".`,
    ],
  });
});

it('sends nothing when one of the pacts is broken', async () => {
  const folder = folderWith({ 'a.json': pactOf([asking('GET /')]), 'b.json': '{\n  "consumer": }' });
  const provider = await startProvider();
  await expect(verifyProvider({ pacts: [folder], providerBaseUrl: provider.url })).rejects.toThrow(
    `${join(folder, 'b.json')} is not valid JSON: unexpected "}", at line 2, column 15.`,
  );
  expect(provider.requests).toEqual([]);
});

it.each([
  ['there are no pacts', () => ({ pacts: [folderWith()] }), /^No pacts were found/],
  ['the pact is empty', () => ({ pacts: [pactFile([])] }), /hold no interactions/],
  [
    'the filter matches nothing',
    () => ({ filterDescription: 'typo', ignoreNoPactsError: true }),
    /filters left out 1 interaction/,
  ],
  ['the consumer is another', () => ({ filterConsumers: ['app'] }), /^No pacts were found/],
  ['nothing is safe to send', () => ({ readOnly: true }), /--read-only left out 1 interaction/],
])('fails when %s', async (_, options, message) => {
  const { url } = await startProvider();
  const { success, problems } = await verifyProvider({
    pacts: [pactFile([asking('POST /')])],
    providerBaseUrl: url,
    ...options(),
  });
  expect({ success, problems }).toEqual({
    success: false,
    problems: [{ kind: 'nothing-verified', message: expect.stringMatching(message) }],
  });
});

it('accepts that there are no pacts when told to', async () => {
  expect(await verifyProvider({ pacts: [folderWith()], ignoreNoPactsError: true })).toEqual({
    success: true,
    pacts: [],
    problems: [],
    notices: ['No pacts were found.'],
  });
});

it.each([
  [{ pacts: [] }, 'There is nothing to verify.'],
  [{ pacts: [], provider: 'orders' }, 'No broker is named.'],
  [{ providerBaseUrl: undefined }, '"GET /" needs a provider.'],
  [{ providerBaseUrl: 'localhost:8080' }, '--provider-base-url: "localhost:8080" is not an HTTP URL.'],
  [{ provider: 'stock' }, 'is a pact with the provider "orders", but --provider is "stock".'],
  [{ publish: true }, '--publish needs the version under test.'],
  [{ publish: true, providerAppVersion: '1' }, 'does not come from a broker'],
  [{ owed: true, providerAppVersion: '1' }, 'Leave out --pact.'],
  [{ concurrency: 0 }, '--concurrency takes a whole number from 1'],
  [{ filterState: '(' }, '--filter-state takes a regular expression.'],
  [{ headers: { 'X-A': 'a\nb' } }, 'The header X-A holds a line break'],
])('refuses %j', async (options, message) => {
  const provider = await startProvider();
  const error = await verifyProvider({
    pacts: [pactFile([asking('GET /')])],
    providerBaseUrl: provider.url,
    ...options,
  }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
  expect(provider.requests).toEqual([]);
});

it('follows a link to a folder, once, and names a folder that holds no pacts', async () => {
  const folder = folderWith({
    'pacts/a.json': pactOf([asking('GET /')]),
    'far/b.json': pactOf([asking('GET /', { status: 201 })]),
  });
  symlinkSync(join(folder, 'far'), join(folder, 'pacts/linked'));
  symlinkSync(join(folder, 'pacts'), join(folder, 'far/back'));
  const [{ url }, empty] = [await startProvider(), folderWith()];
  expect(await verifyProvider({ pacts: [join(folder, 'pacts'), empty], providerBaseUrl: url })).toMatchObject({
    success: false,
    pacts: [{ source: join(folder, 'pacts/a.json') }, { source: join(folder, 'pacts/linked/b.json') }],
    notices: [`There are no pacts in ${empty}.`],
  });
});
