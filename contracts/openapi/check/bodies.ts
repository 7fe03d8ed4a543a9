import { formFields } from '../../form-fields.js';
import { contentTypeOf } from '../../pact/fields.js';
import { parseMediaType } from '../../pact/media-type.js';
import type { Body } from '../../pact/model.js';
import { embeddedJson } from '../../pact/reading/body.js';
import type { Content, MediaType } from '../model.js';
import { fault, gap, type Finding, type HttpReply } from './finding.js';
import { formValue } from './forms.js';
import { declaredTypeFor } from './negotiation.js';
import { typesOf } from './shape.js';
import { scalarOf } from './styles.js';
import { checkValue, type ValueContext } from './values.js';

type Message = Pick<HttpReply, 'headers' | 'body'>;
type FilledBody = Exclude<Body, { kind: 'empty' }>;

export const statedType = ({ headers, body }: Message): string | undefined =>
  contentTypeOf(headers) ?? body?.contentType;

/** Undefined when there is none. Before V4, a pact says so with `null`. */
export function filledBody(message: Message): FilledBody | undefined {
  const { body } = message;
  if (!body || body.kind === 'empty' || (body.kind === 'binary' && body.bytes.length === 0)) return undefined;
  return body.kind === 'json' && body.value === null && statedType(message) === undefined ? undefined : body;
}

/** The declared type of a body. Without a stated one, it is the first of `preferred` that the body could be. */
export function typeOfBody(message: Message, content: Content, preferred: readonly string[] = []): string | undefined {
  const stated = statedType(message);
  if (stated !== undefined) return declaredTypeFor(stated, content.keys());
  const types = [...preferred, ...content.keys()];
  const isJson = (type: string): boolean => parseMediaType(type).format === 'json';
  if (message.body?.kind === 'json') return types.find(isJson) ?? declaredTypeFor('application/json', types);
  return types.find((type) => !isJson(type)) ?? types[0];
}

/** `contentType` is the one that the body is written in, or the declared one when it states none. */
export function checkBody(body: FilledBody, contentType: string, media: MediaType, context: ValueContext): Finding[] {
  const { format, essence } = parseMediaType(contentType);
  const { schema } = media;
  const notA = (what: string): Finding[] => [fault(context.rule, context.path, `is not ${what}`)];
  const notRead = [gap(context.path, `is ${essence}, which is not checked against a schema`)];
  if (body.kind === 'json') {
    const isStructured = ['json', 'form', 'multipart'].includes(format) || essence.includes('*');
    return isStructured ? checkValue(schema, body.value, context) : notRead;
  }
  if (format === 'xml' || (format === 'binary' && !essence.includes('*'))) return notRead;
  const text = body.kind === 'text' ? body.text : Buffer.from(body.bytes).toString();
  if (format === 'json') {
    const value = embeddedJson(text);
    // A pact with no content type writes a JSON string as bare text.
    if (value === undefined && body.contentType !== undefined) return notA('valid JSON');
    return checkValue(schema, value === undefined ? text : value, context);
  }
  if (format === 'form' || essence === 'multipart/form-data') {
    const fields = formFields(body, contentType);
    return fields ? checkValue(schema, formValue(fields, media), context) : notA('valid multipart/form-data');
  }
  const types = typesOf(schema);
  const isStructure = !types.has('string') && (types.has('object') || types.has('array'));
  return format === 'multipart' || isStructure ? notRead : checkValue(schema, scalarOf(text, schema), context);
}
