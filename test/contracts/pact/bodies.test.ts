import { describe, expect, it } from 'vitest';
import { compare, compareBodies, regex } from './compare.js';

describe('a JSON body', () => {
  const text = '{"a":"é"}';

  it.each([
    ['application/json', Buffer.from(`\ufeff${text}`)],
    ['application/json', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['application/json; charset=UTF-16BE', Buffer.from(text, 'utf16le').swap16()],
    ['Application/JSON;charset="ISO-8859-1"', Buffer.from(text, 'latin1')],
  ])('is decoded as %s says', (type, bytes) => {
    expect(compareBodies({ a: 'é' }, bytes, {}, 'application/json', type)).toEqual([]);
  });

  it.each([
    [{ a: 1 }, Buffer.from(text, 'latin1'), '$: The body cannot be read as utf-8 text.'],
    [{ a: 1 }, '{"a":1} x', '$: The body is not valid JSON: unexpected "x", at line 1, column 9.'],
    [{ a: 1 }, '{"a":1,"a":2}', '$.a: Expected 1, but got 2.'],
    [{ a: null }, '{}', '$.a: Expected "a", but it is missing.'],
    [{}, '', '$: Expected a body, but it is empty.'],
    [{}, 'null', '$: Expected an object, but got null.'],
    [null, '{}', '$: Expected null, but got {}.'],
    ['', '{}', '$: Expected an empty body, but got "{}".'],
    [JSON.parse('{"__proto__":{}}'), '{}', '$.__proto__: Expected "__proto__", but it is missing.'],
    [[], '['.repeat(100_000), '$: The body is nested more than 200 levels deep, at line 1, column 201.'],
  ])('like %j is not met by case %#', (example, body, mismatch) => {
    expect(compareBodies(example, body)).toEqual([mismatch]);
  });

  it('must not be called something else', () => {
    expect(compare({ body: { a: 1 } }, { body: '{"a":1}' })).toEqual([]);
    expect(compare({ body: { a: 1 } }, { headers: [['Content-Type', 'text/html']], body: '{"a":1}' })).toMatchObject([
      { message: 'Expected a body of type application/json, but got one of type text/html.' },
    ]);
  });

  it('yields no more than 100 mismatches', () => {
    expect(compareBodies([1], JSON.stringify(Array(5000).fill('a')), { $: 'type' })).toHaveLength(100);
  });
});

describe('an XML body', () => {
  const compareXml = (example, body, rules?) => compareBodies(example, body, rules, 'application/xml');
  const example = '<n:list xmlns:n="urn:a"><n:item id="1">a</n:item></n:list>';

  it.each(['$.n:list.n:item', '$.list.item', '$.list[*].item', '$.list.item[*]', '$.list.*'])(
    'takes rules at %s',
    (item) => {
      const rules = { '$.list': 'type', [`${item}['@id']`]: 'integer', [`${item}.#text`]: regex('[a-z]') };
      expect(
        compareXml(example, '<list xmlns="urn:a"><item id="2">b</item><item id="x">B</item></list>', rules),
      ).toEqual([
        `$.n:list.n:item[1]['@id']: Expected an integer, but got "x".`,
        `$.n:list.n:item[1]['#text']: Expected a value that matches /[a-z]/, but got "B".`,
      ]);
    },
  );

  it('counts repeated elements', () => {
    expect(compareXml('<a><b/><b/></a>', '<a><b/></a>', { '$.a.b': { match: 'type', min: 2 } })).toEqual([
      '$.a.b: Expected at least 2 <b> elements, but got 1.',
    ]);
  });

  it('follows its declared encoding, and reads CDATA as text', () => {
    const body = Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?>\n<a>\n <![CDATA[é<]]>\n</a>', 'latin1');
    expect(compareXml('<a>é&lt;</a>', body)).toEqual([]);
  });

  it.each([
    '<!DOCTYPE a [<!ENTITY x SYSTEM "entity.txt">]><a>&x;</a>',
    '<!DOCTYPE a [<!ENTITY y "yy"><!ENTITY x "&y;&y;">]><a>&x;</a>',
    '<a>',
    '<a>'.repeat(5000) + '</a>'.repeat(5000),
  ])('fails on entities, and on what is broken or too deep (%#)', (body) => {
    expect(compareXml('<a>x</a>', body, { $: 'type' })).toEqual([
      expect.stringContaining('$: The body is not valid XML'),
    ]);
  });
});

describe('other bodies', () => {
  it('compare a form by its fields, in its charset', () => {
    const type = 'application/x-www-form-urlencoded';
    expect(
      compareBodies('a=%C3%A9+x&n=1', 'n=x&a=%E9%20x', { '$.n': 'integer' }, type, `${type}; charset=latin1`),
    ).toEqual(['$.n: Expected an integer, but got "x".']);
  });

  it('compare multipart content part by part, whatever the boundary', () => {
    const form = (boundary, json, file) =>
      [
        `--${boundary}\r\nContent-Disposition: form-data; name="meta"\r\nContent-Type: application/json\r\n\r\n${json}`,
        `--${boundary}\r\nContent-Disposition: form-data; name="file"; filename="${boundary}"\r\n\r\n${file}`,
        `--${boundary}--\r\n`,
      ].join('\r\n');
    const rules = { '$.meta.id': 'integer', '$.file': { match: 'contentType', value: 'application/pdf' } };
    const against = (body) =>
      compareBodies(
        form('a', '{"id":1}', '%PDF-1'),
        body,
        rules,
        'multipart/form-data; boundary=a',
        'multipart/form-data; boundary=b',
      );
    expect(against(form('b', '{"id":2}', '%PDF-2'))).toEqual([]);
    expect(against(form('b', '{"id":"2"}', 'GIF89a'))).toEqual([
      '$.meta.id: Expected an integer, but got "2".',
      '$.file: Expected content of type application/pdf and not image/gif, but got 6 bytes that start with 474946383961.',
    ]);
    expect(against(form('b', '{"id":2}', '%PDF-2').slice(0, -9))).toEqual([
      '$: The body is not valid multipart content.',
    ]);
  });

  it('compare text and bytes exactly', () => {
    expect(compareBodies('a', 'a\n', {}, 'text/plain')).toEqual(['$: Expected "a", but got "a\\n".']);
    expect(compareBodies('/wA=', Buffer.from([255, 0]), {}, 'image/png')).toEqual([]);
    expect(compareBodies('/wA=', Buffer.from([254, 0]), {}, 'image/png')).toEqual([
      '$: Expected 2 bytes that start with ff00, but got 2 bytes that start with fe00.',
    ]);
  });
});
