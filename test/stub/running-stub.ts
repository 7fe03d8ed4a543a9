import { onTestFinished } from 'vitest';
import { startStub } from '../../stub/start-stub.js';
import { folderWith } from '../support/folders.js';

export const pactOf = (...interactions) => ({
  consumer: { name: 'web' },
  provider: { name: 'orders' },
  interactions,
  metadata: { pactSpecification: { version: '3.0.0' } },
});

/** A stub of these files, stopped when the test ends. `call('POST /orders', {…})` gives the status and the body. */
export async function stubOf(files, options = {}) {
  const stub = await startStub({ files: files ? [folderWith(files)] : [], ...options });
  onTestFinished(() => stub.stop());
  const send = (line: string, json?, headers = {}, init = {}) => {
    const [method, path] = line.split(' ');
    const content = json === undefined ? {} : { 'content-type': 'application/json' };
    return fetch(stub.url + path, { method, headers: { ...content, ...headers }, body: JSON.stringify(json), ...init });
  };
  const call = async (line: string, json?, headers?) => {
    const reply = await send(line, json, headers);
    const text = await reply.text();
    return [reply.status, text && reply.headers.get('content-type')?.includes('json') ? JSON.parse(text) : text];
  };
  return { ...stub, send, call };
}
