import { InputError } from '../../input-error.js';
import { isJsonObject, writeJson, type Json, type JsonObject } from '../../json.js';
import { readJson } from '../../read-json.js';
import { decodeBody } from '../charsets.js';
import { parseMediaType } from '../media-type.js';
import type { Body } from '../model.js';
import type { PlaceInPact } from './place-in-pact.js';

/** Before V4 a body is its own content, and bytes that are not text are written in Base64 with nothing to say so. */
export function readBody(written: Json | undefined, contentType: string | undefined): Body | undefined {
  const isBytes = contentType !== undefined && ['binary', 'multipart'].includes(parseMediaType(contentType).format);
  if (isBytes && typeof written === 'string' && written.length % 4 === 0 && isBase64(written)) {
    return { kind: 'binary', bytes: Buffer.from(written, 'base64'), contentType };
  }
  return bodyOf(written, contentType);
}

const WRAPPER_KEYS = new Set(['content', 'contentType', 'contentTypeHint', 'encoded']);

/** V4 wraps the content in an object that gives its type and encoding. */
export function readV4Body(
  written: Json | undefined,
  declaredType: string | undefined,
  place: PlaceInPact,
): Body | undefined {
  if (!isWrapper(written)) return bodyOf(written, declaredType);
  const { content, encoded } = written;
  const contentType = declaredType ?? (place.optionalText(written, 'contentType') || undefined);
  const encoding = typeof encoded === 'string' ? encoded.toLowerCase() : encoded;
  if (typeof content !== 'string' || content === '') return bodyOf(content, contentType);
  if (encoding === 'json') return { kind: 'json', value: embeddedJson(content) ?? content, contentType };
  if (encoding !== 'base64' && encoding !== true) return bodyOf(content, contentType);
  if (!isBase64(content.replace(/\s/g, ''))) place.at('content').refuse('must be Base64, as "encoded" says');
  const bytes = Buffer.from(content, 'base64');
  const isJson = contentType !== undefined && parseMediaType(contentType).format === 'json';
  const value = isJson ? embeddedJson(decodeBody(bytes, contentType) ?? '') : undefined;
  return value === undefined ? { kind: 'binary', bytes, contentType } : { kind: 'json', value, contentType };
}

function isWrapper(written: Json | undefined): written is JsonObject {
  if (!isJsonObject(written)) return false;
  return (
    ('content' in written && 'contentType' in written) || Object.keys(written).every((key) => WRAPPER_KEYS.has(key))
  );
}

function isBase64(text: string): boolean {
  return /^[A-Za-z0-9+/]+={0,2}$/.test(text);
}

function bodyOf(content: Json | undefined, contentType: string | undefined): Body | undefined {
  if (content === undefined) return undefined;
  if (content === '') return { kind: 'empty', contentType };
  const format = contentType === undefined ? undefined : parseMediaType(contentType).format;
  if (typeof content !== 'string') {
    if (format === undefined || format === 'json') return { kind: 'json', value: content, contentType };
    if (content === null) return { kind: 'empty', contentType };
    const isStructure = Array.isArray(content) || isJsonObject(content);
    return isStructure
      ? { kind: 'json', value: content, contentType }
      : { kind: 'text', text: writeJson(content), contentType };
  }
  if (format !== 'json') return { kind: 'text', text: content, contentType };
  // Some libraries write a JSON document as a string. None does so with a lone number or boolean.
  const value = /^\s*[[{"]/.test(content) ? embeddedJson(content) : undefined;
  return { kind: 'json', value: value ?? content, contentType };
}

/** Undefined for text that is not JSON. */
export function embeddedJson(text: string): Json | undefined {
  try {
    return readJson(text, 'The body');
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
