import { bufferOf } from '../charsets.js';
import { parseMediaType } from '../media-type.js';
import type { Body } from '../model.js';
import type { compareBody, Content } from './body.js';
import { butGot, show, type Differences, type Path } from './differences.js';
import type { RuleScope } from './rule-scope.js';

/** Parts by their form-data name, or else by their position. Several files may share a name. */
type Parts = Map<string | number, Content[]>;

/** A part's rules are at `$.NAME`. Its boundary and its file name are the sender's choice. */
export function compareMultipart(
  expected: Content,
  actual: Content,
  scope: RuleScope,
  parent: Path,
  differences: Differences,
  comparePart: typeof compareBody,
): void {
  // A pact's header and body were often written with different boundaries, so the example's own first line decides.
  const ownBoundary = /^--(\S.*?)\s*$/m.exec(bufferOf(expected.bytes).toString('latin1', 0, 2000))?.[1];
  const wanted = readParts(expected.bytes, ownBoundary);
  const given = readParts(actual.bytes, parseMediaType(actual.contentType ?? '').parameters.get('boundary'));
  if (!wanted || !given) {
    const which = wanted ? 'The body' : "The pact's body";
    differences.add(parent, expected.contentType, actual.contentType, `${which} is not valid multipart content.`);
    return;
  }
  for (const [step, examples] of wanted) {
    const [parts = [], inner, path] = [given.get(step), scope.child(step), { parent, step }];
    if (parts.length === 0 || (parts.length !== examples.length && inner.rules.length === 0)) {
      const message = `Expected ${examples.length} of the part ${show(step)}, but got ${parts.length}.`;
      differences.add(path, examples.length, parts.length, message);
    }
    parts.forEach((part, index) => {
      const example = examples[index] ?? examples[0];
      if (!example) return;
      const [type, actualType] = [essenceOf(example), essenceOf(part)];
      if (type === actualType || inner.isDirect) comparePart(bodyOf(example), part, inner, path, differences);
      else differences.add(path, type, actualType, butGot(`a part of type ${type}`, actualType));
    });
  }
  if (differences.allowsExtras) return;
  for (const step of given.keys()) {
    if (!wanted.has(step)) differences.add({ parent, step }, undefined, step, `Did not expect the part ${show(step)}.`);
  }
}

/** RFC 7578, section 4.4. */
const essenceOf = ({ contentType = 'text/plain' }: Content): string => parseMediaType(contentType).essence;

function bodyOf({ bytes, contentType = 'text/plain' }: Content): Body {
  return bytes.length === 0 ? { kind: 'empty', contentType } : { kind: 'binary', bytes, contentType };
}

/** RFC 2046, section 5.1.1. Undefined when the closing delimiter is missing. */
function readParts(bytes: Uint8Array, boundary: string | undefined): Parts | undefined {
  if (!boundary) return undefined;
  const delimiter = new RegExp(`(?:^|\\r?\\n)--${boundary.replace(/\W/g, '\\$&')}(?=--|[ \\t]*\\r?\\n)`);
  const [, ...sections] = bufferOf(bytes).toString('latin1').split(delimiter);
  const end = sections.findIndex((section) => section.startsWith('--'));
  if (end === -1) return undefined;
  const parts: Parts = new Map();
  sections.slice(0, end).forEach((section, position) => {
    const gap = /\r?\n\r?\n|\r?\n$|$/.exec(section);
    const head = Buffer.from(section.slice(0, gap?.index), 'latin1').toString();
    const header = (name: string): string | undefined => new RegExp(`^${name}:(.*)`, 'im').exec(head)?.[1]?.trim();
    const content = section.slice((gap?.index ?? 0) + (gap?.[0].length ?? 0));
    const encoding = header('content-transfer-encoding')?.toLowerCase() === 'base64' ? 'base64' : 'latin1';
    const name = parseMediaType(header('content-disposition') ?? '').parameters.get('name') ?? position;
    if (!parts.has(name)) parts.set(name, []);
    parts.get(name)?.push({ bytes: Buffer.from(content, encoding), contentType: header('content-type') });
  });
  return parts;
}
