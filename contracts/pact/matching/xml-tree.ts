import { createRequire } from 'node:module';
import type * as Xmldom from '@xmldom/xmldom';
import { messageOf } from '../../input-error.js';
import { MAX_NESTING } from '../../read-json.js';

const load: (name: '@xmldom/xmldom') => typeof Xmldom = createRequire(import.meta.url);

export interface XmlName {
  /** As it was written, with its prefix. */
  readonly name: string;
  /** The namespace and the local name, which are what counts. */
  readonly identity: string;
}

export interface XmlElement extends XmlName {
  readonly attributes: readonly (XmlName & { readonly value: string })[];
  readonly children: readonly XmlElement[];
  /** Its own text and CDATA, trimmed. */
  readonly text: string;
}

/** The parser fetches nothing and expands only XML's five own entities; any other is an error. */
export function parseXml(text: string): Xmldom.Document | string {
  let problem: string | undefined;
  const onError = (level: string, message: string): void => {
    if (level === 'warning' && message.includes('replacement character')) return;
    problem ??= message;
    throw new SyntaxError(message);
  };
  try {
    return new (load('@xmldom/xmldom').DOMParser)({ onError, locator: false }).parseFromString(text.trim(), 'text/xml');
  } catch (error) {
    return problem ?? messageOf(error);
  }
}

export function writeXml(document: Xmldom.Document): string {
  return new (load('@xmldom/xmldom').XMLSerializer)().serializeToString(document);
}

/** A string says why the text cannot be read. */
export function readXml(text: string): XmlElement | string {
  const document = parseXml(text);
  if (typeof document === 'string') return document;
  try {
    return document.documentElement ? treeOf(document.documentElement, 1) : 'it has no element';
  } catch (error) {
    return messageOf(error);
  }
}

export const isElement = (node: Xmldom.Node): node is Xmldom.Element => node.nodeType === node.ELEMENT_NODE;

function treeOf(element: Xmldom.Element, depth: number): XmlElement {
  if (depth > MAX_NESTING) throw new RangeError(`it is nested more than ${MAX_NESTING} levels deep`);
  const nodes = [...element.childNodes];
  const texts = nodes.filter((node) => node.nodeType === node.TEXT_NODE || node.nodeType === node.CDATA_SECTION_NODE);
  return {
    ...nameOf(element),
    attributes: [...element.attributes]
      .filter(({ name }) => !/^xmlns(:|$)/.test(name))
      .map((attribute) => ({ ...nameOf(attribute), value: attribute.value })),
    children: nodes.filter(isElement).map((child) => treeOf(child, depth + 1)),
    text: texts
      .map((node) => node.nodeValue)
      .join('')
      .trim(),
  };
}

function nameOf({ nodeName, namespaceURI, localName }: Xmldom.Node): XmlName {
  return { name: nodeName, identity: `${namespaceURI ? `{${namespaceURI}}` : ''}${localName ?? nodeName}` };
}
