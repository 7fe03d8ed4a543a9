import fc from 'fast-check';
import { expect, test } from 'vitest';
import { redact } from '../../broker/webhooks/secrets.js';
import { fillRequest } from '../../broker/webhooks/template.js';

const slot = '${pactbroker.consumerName}';
const templateOf = (parts) => ({ method: 'POST', url: 'https://ci.test/', headers: {}, ...parts });
const typed = (type, body) => ({ headers: { 'content-type': type }, body });

test('any value comes out of a URL, a form and JSON as it went in, and stays on one line in a header', () => {
  const pieces = fc.constantFrom('"', '\\', '&', '=', '#', '?', '/', '+', '%', '\r\n', 'é', '😀', '$&', slot, ' ', 'a');
  fc.assert(
    fc.property(fc.string({ unit: pieces }), (value) => {
      const fill = (parts) => fillRequest(templateOf(parts), { consumerName: value });
      const url = new URL(fill({ url: `https://ci.test/${slot}/run?who=${slot}` }).url);
      expect(url.pathname.split('/').map(decodeURIComponent)).toEqual(['', value, 'run']);
      expect([...url.searchParams]).toEqual([['who', value]]);
      expect(JSON.parse(fill({ body: { [slot]: [`<${slot}>`, 1] } }).body)).toEqual({ [value]: [`<${value}>`, 1] });
      expect(JSON.parse(fill({ body: `{"who": "${slot}"}` }).body)).toEqual({ who: value });
      expect(JSON.parse(fill(typed('application/vnd.ci+json', `"${slot}"`)).body)).toEqual(value);
      expect([...new URLSearchParams(fill(typed('application/x-www-form-urlencoded', `who=${slot}`)).body)]).toEqual([
        ['who', value],
      ]);
      expect(fill({ headers: { who: slot } }).headers.who).toMatch(/^[ -~]*$/);
    }),
    { seed: 1 },
  );
});

test('XML is escaped, plain text is not, and what is no placeholder is left alone', () => {
  const bodyOf = (parts) => fillRequest(templateOf(parts), { consumerName: 'a<&' }).body;
  expect(bodyOf(typed('text/xml', `<who>${slot}</who>`))).toBe('<who>a&#60;&#38;</who>');
  expect(bodyOf({ body: `${slot} \${pactbroker.buildUrl}\${pactbroker.constructor} \${HOME}` })).toBe(
    'a<& ${pactbroker.constructor} ${HOME}',
  );
});

test.each([
  [
    { url: 'https://chat.test/services/T01/B02/q8Zr4kLm0PaXw7Yt2NcVb6Hd' },
    { url: 'https://chat.test/services/T01/B02/**********' },
  ],
  [
    { url: `https://ci.test/run?who=${slot}&api_key=k&sig=s` },
    { url: `https://ci.test/run?who=${slot}&api_key=**********&sig=**********` },
  ],
  [{ headers: { 'private-token': 't', accept: 'a/b' } }, { headers: { 'private-token': '**********', accept: 'a/b' } }],
  [
    { body: { author: 'a', key: slot, in: [{ secret: 's' }] } },
    { body: { author: 'a', key: slot, in: [{ secret: '**********' }] } },
  ],
  [{ body: 'token=t&ref=main' }, { body: 'token=**********&ref=main' }],
  [{ body: '{"token": "t\\"t", "n": ${x}}' }, { body: '{"token": "**********", "n": ${x}}' }],
])('%j is shown without its secrets', (stored, shown) => {
  expect(redact(templateOf(stored)).shown).toEqual(templateOf(shown));
});
