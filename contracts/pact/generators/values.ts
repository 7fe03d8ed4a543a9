import { SpelledNumber, type Json, type JsonObject } from '../../json.js';
import { integerBetween, randomText, randomUuid, type Random } from '../../random.js';
import { momentOf } from '../dates/expression.js';
import { formatDate } from '../dates/format.js';
import { textOf } from '../reading/parts.js';
import { compileRegex } from '../regex/compile.js';
import { sampleOfRegex } from '../regex/sample.js';
import { withinTimeLimit } from '../regex/time-limit.js';
import { valueFromState } from './provider-state.js';

export interface GeneratorContext {
  /** What the provider states returned, over their parameters. */
  readonly stateValues: JsonObject;
  /** Where a stub listens. A verifier has none. */
  readonly mockServerUrl?: string;
  readonly now: Date;
  readonly random: Random;
}

const MAX_LENGTH = 100_000;
const DIGITS = '0123456789';
const ALPHANUMERIC = `ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz${DIGITS}`;

/** Undefined when the generator is unknown or lacks what it needs. The pact's example then stays. */
export function generateValue(definition: JsonObject, example: Json, context: GeneratorContext): Json | undefined {
  const { random } = context;
  const text = (key: string): string | undefined => (definition[key] == null ? undefined : textOf(definition[key]));
  const number = (key: string, fallback: number): number => {
    const value = Number(text(key));
    return Number.isFinite(value) ? Math.trunc(value) : fallback;
  };
  const length = (key: string): number => Math.min(number(key, 10), MAX_LENGTH);
  const moment = (isoFormat: string): string | undefined => {
    const when = momentOf(text('expression') ?? '', context.now);
    return when && formatDate(when, text('format') || isoFormat);
  };
  switch (definition.type) {
    case 'RandomInt': {
      const value = integerBetween(number('min', 0), number('max', 2 ** 31 - 1), random);
      return typeof example === 'string' ? String(value) : value;
    }
    case 'RandomDecimal': {
      const value = randomDecimal(length('digits'), random);
      return typeof example === 'string' ? value : new SpelledNumber(value);
    }
    case 'RandomHexadecimal':
      return randomText(`${DIGITS}abcdef`, length('digits'), random);
    case 'RandomString':
      return randomText(ALPHANUMERIC, length('size'), random);
    case 'RandomBoolean':
      return random() < 0.5;
    case 'Regex':
      return typeof definition.regex === 'string' ? sampleOfRegex(definition.regex, random) : undefined;
    case 'Uuid':
      return formatUuid(randomUuid(random), text('format'));
    case 'Date':
      return moment('yyyy-MM-dd');
    case 'Time':
      return moment('HH:mm:ss');
    case 'DateTime':
    case 'Timestamp':
      return moment("yyyy-MM-dd'T'HH:mm:ss.SSSXXX");
    case 'ProviderState':
      return valueFromState(text('expression') ?? '', text('dataType'), context.stateValues);
    case 'MockServerURL':
      return onMockServer(text('example') ?? textOf(example), text('regex') ?? '', context.mockServerUrl);
    default:
      return undefined;
  }
}

/** It neither starts nor ends with a zero, so that every parser keeps all of its digits. */
function randomDecimal(length: number, random: Random): string {
  const edge = (): string => randomText(DIGITS.slice(1), 1, random);
  const digits = edge() + randomText(DIGITS, length - 2, random) + edge();
  const point = integerBetween(1, digits.length - 1, random);
  return `${digits.slice(0, point)}.${digits.slice(point)}`;
}

function formatUuid(uuid: string, format: string | undefined): string {
  if (format === 'simple') return uuid.replaceAll('-', '');
  if (format === 'URN') return `urn:uuid:${uuid}`;
  return format === 'upper-case-hyphenated' ? uuid.toUpperCase() : uuid;
}

/** The pattern's first group is the part of the example that follows the server's address. */
function onMockServer(example: string, pattern: string, url: string | undefined): string | undefined {
  const regex = compileRegex(pattern);
  if (url === undefined || typeof regex === 'string') return undefined;
  const path = withinTimeLimit(
    1000,
    () => regex.exec(example)?.groups?.group1,
    () => undefined,
  );
  return path === undefined ? undefined : `${url.replace(/\/$/, '')}/${path.replace(/^\//, '')}`;
}
