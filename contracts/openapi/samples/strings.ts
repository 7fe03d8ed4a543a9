import { sampleOfRegex } from '../../pact/regex/sample.js';
import { integerBetween, randomText, randomUuid, type Random } from '../../random.js';
import { greatest, least, type Constraints } from './constraints.js';

const MAX_LENGTH = 100_000;
const LETTERS = 'abcdefghijklmnopqrstuvwxyz';

const word = (random: Random): string => randomText(LETTERS, 6, random);
const moment = (random: Random): string =>
  new Date(Date.UTC(2024, 0, 1, 0, integerBetween(0, 525_600, random))).toISOString().replace('.000', '');
const url = (random: Random): string => `https://example.com/${word(random)}`;
const email = (random: Random): string => `${word(random)}@example.com`;
const host = (random: Random): string => `${word(random)}.example.com`;
const pointer = (random: Random): string => `/${word(random)}`;

/** Names and addresses are those set aside for documentation by RFC 2606, RFC 3849 and RFC 5737. */
const FORMATS = new Map<string, (random: Random) => string>(
  Object.entries({
    'date-time': moment,
    'iso-date-time': moment,
    date: (random: Random) => moment(random).slice(0, 10),
    time: (random: Random) => moment(random).slice(11),
    'iso-time': (random: Random) => moment(random).slice(11),
    duration: (random: Random) => `P${integerBetween(1, 30, random)}D`,
    email,
    'idn-email': email,
    hostname: host,
    'idn-hostname': host,
    ipv4: (random: Random) => `192.0.2.${integerBetween(1, 254, random)}`,
    ipv6: (random: Random) => `2001:db8::${integerBetween(1, 9999, random)}`,
    uri: url,
    url,
    iri: url,
    'uri-reference': pointer,
    'iri-reference': pointer,
    'uri-template': pointer,
    'json-pointer': pointer,
    'json-pointer-uri-fragment': (random: Random) => `#${pointer(random)}`,
    'relative-json-pointer': (random: Random) => `0${pointer(random)}`,
    uuid: randomUuid,
    byte: (random: Random) => btoa(word(random)),
    int32: (random: Random) => String(integerBetween(1, 100, random)),
    int64: (random: Random) => String(integerBetween(1, 100, random)),
    decimal: (random: Random) => `${integerBetween(1, 100, random)}.50`,
  }),
);

/** A free string starts with the name of its field, so that a reader of the stub's replies can tell what it stands for. */
export function sampleString(parts: Constraints, name: string, random: Random): string {
  const [shortest, longest] = [Math.min(greatest(parts, 'minLength', 0), MAX_LENGTH), least(parts, 'maxLength')];
  const format = parts
    .map((part) => FORMATS.get(part.contentEncoding === 'base64' ? 'byte' : (part.format ?? '')))
    .find(Boolean);
  const pattern = parts.find((part) => part.pattern !== undefined)?.pattern;
  if (format && (pattern === undefined || random() < 0.5)) return format(random);
  if (pattern === undefined) {
    const text = `${name.replace(/\W/g, '') || 'text'}-${integerBetween(1, 999, random)}`;
    return (text + randomText(LETTERS, shortest - text.length, random)).slice(-longest || Infinity);
  }
  // A schema's pattern need not match the whole string, so a short match may be padded.
  const text =
    sampleOfRegex(pattern, random, integerBetween(0, Math.min(longest, shortest * 2 + 8), random)) ?? word(random);
  const padding = (text.at(-1) ?? 'a').repeat(Math.max(0, shortest - text.length));
  return text + padding;
}
