import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { linesIn } from '../../contracts/export-file/lines.js';
import { openBroker, testBroker } from '../support/broker.js';
import { folderWith } from '../support/folders.js';
import { given } from '../support/given.js';
import { trothHere } from '../support/in-process.js';
import { scriptedServer } from '../support/scripted-server.js';
import { exportOf, framed, recordsIn } from './answers.js';

let source, whole, lines;

beforeAll(async () => {
  source = await openBroker();
  for (let version = 0; version < 60; version++) await given(source).version('Bücher 😀', `${version}`);
  await given(source).pact('web', '1', 'orders').verified('orders', '1', { success: false });
  whole = await exportOf(source);
  lines = whole.trim().split('\n');
});
afterAll(() => source.close());

const utf16 = (text) => Buffer.from(text, 'utf16le');
const importing = (broker, content) =>
  trothHere(['import', join(folderWith({ 'An Export.JSONL': content }), 'An Export.JSONL'), '-b', broker.url]);

test.each([
  ['a byte-order mark', () => `\ufeff${whole}`],
  ['CRLF and blank lines', () => whole.replaceAll('\n', '\r\n\r\n')],
  ['no last line end', () => whole.trim()],
  ['UTF-16', () => utf16(`\ufeff${whole.replaceAll('\n', '\r\n')}`)],
  ['big-endian UTF-16 without a mark', () => utf16(whole).swap16()],
  ['gzip', () => gzipSync(whole)],
])('a file saved with %s gives the same history', async (_, save) => {
  const target = await testBroker();
  expect((await importing(target, save())).code).toBe(0);
  expect(await exportOf(target)).toBe(whole);
});

test('lines keep their numbers however the bytes are split', async () => {
  async function* oneByOne() {
    for (const byte of utf16('\ufeffa😀\r\nb\r\n\r\nc\r')) yield Uint8Array.of(byte);
  }
  const found = [];
  for await (const { number, text } of linesIn(oneByOne(), 'It')) found.push([number, text]);
  expect(found).toEqual([
    [1, 'a😀'],
    [2, 'b'],
    [4, 'c'],
  ]);
});

const records = () => lines.filter((line) => recordsIn(line).length > 0);
const without = (index) => lines.toSpliced(index, 1).join('\n');

test.each([
  ['is empty', () => '', /is empty\./],
  ['is a pact', () => '{"consumer":{"name":"web"}}', /is not a Troth export: its first line/],
  ['is newer', () => whole.replace('"formatVersion":1', '"formatVersion":2'), /format 2, .* format 1\. Upgrade Troth/],
  [
    'ends after a line',
    () => lines.slice(0, 50).join('\n'),
    /is cut short at line 50, or was edited: it has no end marker/,
  ],
  ['ends at a checkpoint', () => lines.slice(0, 102).join('\n'), /is cut short at line 102/],
  ['ends within a line', () => lines.slice(0, 7).join('\n').slice(0, -9), /is cut short at line 7/],
  ['is half a gzip', () => gzipSync(whole).subarray(0, -300), /damaged at line \d+ or soon after: it cannot be unz/],
  ['lacks a line', () => without(20), /damaged or was edited between lines 1 and 101/],
  [
    'has a failure made a pass',
    () => whole.replace('"success":false', '"success":true'),
    /between lines 103 and 1\d\d/,
  ],
  ['is in a code page', () => Buffer.from(whole, 'latin1'), /not valid UTF-8 or UTF-16 at line 1 or soon after/],
  ['is there twice', () => whole + whole, /goes on after its end marker, at line 1\d\d/],
  [
    'has a record of an unknown type',
    () => framed([...records(), { type: 'veto' }]),
    /Line 1\d\d cannot be imported\. It is not a type of record that this release knows/,
  ],
  [
    'has a record with a bad field',
    () => framed(records().map((line) => line.replace('"success":false', '"success":"no"'))),
    /Line 1\d\d cannot be imported\. success must be of type boolean/,
  ],
  [
    "has content under another's hash",
    () => framed(records().map((line) => line.replace('/orders/1', '/orders/2'))),
    /Line 1\d\d cannot be imported\. Its hash is not that of its content/,
  ],
  [
    'names what it lacks',
    () => framed(records().filter((line) => !line.startsWith('{"type":"contract"'))),
    /Line 1\d\d cannot be imported\. It names the contract \w+, which no earlier line has/,
  ],
])('a file that %s is refused with its place, and changes nothing', async (_, make, message) => {
  const [target, content] = [await testBroker(), await make()];
  await given(target).pact('billing', '1', 'stock');
  const before = await exportOf(target);

  expect(await importing(target, content)).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
  const sent = await target.send('POST', '/import', content);
  expect([sent.status, sent.body.error]).toEqual([400, expect.stringMatching(message)]);
  expect(await exportOf(target)).toBe(before);
});

test('a file that is not there is named', async () => {
  const { code, stderr } = await trothHere(['import', 'no-such.jsonl', '-b', source.url]);
  expect([code, stderr]).toEqual([2, 'Cannot read no-such.jsonl: there is no such file. Check the path.\n']);
});

test('an export goes to standard output when no file is named', async () => {
  expect(await trothHere(['export', '-b', source.url])).toEqual({ code: 0, stdout: whole, stderr: '' });
});

test('an export that breaks off leaves the earlier one, and no other file is ever replaced', async () => {
  const files = { 'earlier.jsonl': whole, 'notes.txt': 'mine' };
  const folder = folderWith(files);
  const broken = await scriptedServer({ text: lines.slice(0, 9).join('\n') });

  const cut = await trothHere(['export', join(folder, 'earlier.jsonl'), '-b', broken.url]);
  const other = await trothHere(['export', join(folder, 'notes.txt'), '-b', source.url]);

  expect(cut).toMatchObject({ code: 2, stderr: expect.stringContaining('is cut short at line 9') });
  expect(other).toMatchObject({ code: 2, stderr: expect.stringContaining('exists, and is not a Troth export') });
  const left = readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]);
  expect(Object.fromEntries(left)).toEqual(files);
});
