import { InputError } from '../../input-error.js';
import type { Json } from '../../json.js';
import { readJson } from '../../read-json.js';
import { plural } from '../../text.js';
import { bufferOf, charsetOf, decodeBody } from '../charsets.js';
import { parseForm } from '../forms.js';
import { parseMediaType, type Format } from '../media-type.js';
import type { Body } from '../model.js';
import { embeddedJson } from '../reading/body.js';
import { bytesOf, contentTypeFor } from '../wire.js';
import { unmetContentType } from './content-types.js';
import { butGot, type Differences, type Path } from './differences.js';
import { TreeComparison } from './json.js';
import { compareMultipart } from './multipart.js';
import { compareParameters } from './parameters.js';
import type { RuleScope } from './rule-scope.js';
import { compareValue, unmetDemand, unmetRules } from './values.js';
import { compareXml } from './xml.js';

export interface Content {
  readonly bytes: Uint8Array;
  readonly contentType: string | undefined;
}

export function compareBody(
  expected: Body,
  actual: Content,
  scope: RuleScope,
  path: Path,
  differences: Differences,
): void {
  const report = (message: string): void => differences.add(path, valueOf(expected), summaryOf(actual), message);
  const isNull = expected.kind === 'json' && expected.value === null;
  if (actual.bytes.length === 0) {
    if (expected.kind !== 'empty' && !isNull) report('Expected a body, but it is empty.');
    return;
  }
  if (expected.kind === 'empty' && !scope.isDirect) {
    report(butGot('an empty body', summaryOf(actual)));
    return;
  }
  const expectedType = contentTypeFor(expected);
  const { essence, format: declared } = parseMediaType(expectedType);
  const format = comparedAs(expected, declared, scope);
  if (format === 'binary') {
    compareBytes(expected, actual, scope, report);
    return;
  }

  const actualType = actual.contentType ? parseMediaType(actual.contentType) : undefined;
  if (format !== 'text' && actualType && actualType.format !== declared) {
    report(`Expected a body of type ${essence}, but got one of type ${actualType.essence}.`);
    return;
  }
  if (format === 'multipart') {
    const example = { bytes: bytesOf(expected), contentType: expectedType };
    compareMultipart(example, actual, scope, path, differences, compareBody);
    return;
  }
  const text = decodeBody(actual.bytes, actual.contentType);
  if (text === undefined) {
    report(`The body cannot be read as ${charsetOf(actual.bytes, actual.contentType)} text.`);
    return;
  }
  const example = expected.kind === 'json' ? expected.value : exampleText(expected);
  if (example === undefined) {
    compareBytes(expected, actual, scope, report);
    return;
  }

  if (format === 'json' || typeof example !== 'string') {
    const value =
      expected.kind !== 'json' && typeof example === 'string' ? (embeddedJson(example) ?? example) : example;
    try {
      new TreeComparison(differences).compare(value, readJson(text, 'The body'), scope, path);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      report(error.message);
    }
  } else if (format === 'xml') compareXml(example, text, scope, path, differences);
  else if (format === 'form') {
    const [wanted, given] = [parseForm(example, expectedType), parseForm(text, actual.contentType)];
    compareParameters(wanted, given, scope, path, differences);
  } else compareValue(example, text, scope.rules, 'text', path, differences);
}

/** A rule for the whole body can take it as bytes or as text, whatever its type. */
function comparedAs(expected: Body, declared: Format, { rules, isDirect }: RuleScope): Format {
  const has = (...kinds: string[]): boolean =>
    isDirect && rules.some(({ matchers }) => matchers.some(({ kind }) => kinds.includes(kind)));
  if (has('contentType')) return 'binary';
  if (expected.kind === 'json') return 'json';
  if (expected.kind === 'empty' || (declared !== 'binary' && has('regex', 'include'))) return 'text';
  return declared === 'binary' && expected.kind === 'text' ? 'text' : declared;
}

function compareBytes(expected: Body, actual: Content, scope: RuleScope, report: (message: string) => void): void {
  const [example, bytes] = [bufferOf(bytesOf(expected)), bufferOf(actual.bytes)];
  const demand = unmetRules(scope.rules, (matcher) => {
    if (matcher.kind === 'contentType') return unmetContentType(matcher.value, bytes);
    if (matcher.kind !== 'equality') return unmetDemand(matcher, '', bytes.toString(), 'text');
    return example.equals(bytes) ? undefined : describeBytes(example);
  });
  if (demand !== undefined) report(`Expected ${demand}, but got ${describeBytes(bytes)}.`);
}

function exampleText(body: Body): string | undefined {
  return body.kind === 'text' ? body.text.replace(/^\ufeff/, '') : decodeBody(bytesOf(body), body.contentType);
}

function describeBytes(bytes: Uint8Array): string {
  return `${plural(bytes.length, 'byte')} that start with ${bufferOf(bytes).toString('hex', 0, 16)}`;
}

function valueOf(body: Body): Json {
  return body.kind === 'json' ? body.value : summaryOf({ bytes: bytesOf(body), contentType: body.contentType });
}

function summaryOf({ bytes, contentType }: Content): string {
  const text = decodeBody(bytes, contentType);
  if (text === undefined || text.includes('\0')) return describeBytes(bytes);
  return text.length > 1000 ? `${text.slice(0, 1000)}…` : text;
}
