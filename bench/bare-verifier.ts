// The floor of a verifier: it reads a pact, sends its requests one at a time, and parses the replies.
import { readFileSync } from 'node:fs';
import { get } from 'node:http';

const parse: (text: string) => { interactions: { request: { path: string } }[] } = JSON.parse;
const [file = '', url = ''] = process.argv.slice(2);

for (const { request } of parse(readFileSync(file, 'utf8')).interactions) {
  await new Promise((resolve) =>
    get(url + request.path, (response) => {
      let body = '';
      response.on('data', (chunk: Buffer) => (body += chunk.toString())).on('end', () => resolve(JSON.parse(body)));
    }),
  );
}
