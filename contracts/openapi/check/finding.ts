import type { PactRequest, PactResponse } from '../../pact/model.js';

/** A request as it is on the wire. A body of kind `binary` is decoded by its content type. */
export type HttpRequest = Pick<PactRequest, 'method' | 'path' | 'query' | 'headers' | 'body'>;
export type HttpReply = Pick<PactResponse, 'status' | 'headers' | 'body'>;

/** What the check of an interaction can find, by rule id. */
export const openApiCheckRules = {
  'endpoint-unknown': 'The document has no operation for the method and path.',
  'parameter-missing': 'A required parameter is not sent.',
  'parameter-invalid': 'A path, query, header or cookie parameter does not fit its schema.',
  'credentials-missing': 'The request meets none of the security requirements.',
  'accept-unsupported': 'The operation gives none of the media types that the request accepts.',
  'request-media-type-unsupported': "The operation does not take the request's content type.",
  'request-body-missing': 'A required body is not sent.',
  'request-body-invalid': "The request's body does not fit its schema.",
  'status-unknown': 'The operation does not declare the status.',
  'response-header-unknown': 'A header is expected that is neither declared nor standard HTTP.',
  'response-header-invalid': 'A response header does not fit its schema, or a real reply lacks a required one.',
  'response-media-type-unsupported': 'The response is not declared in this content type.',
  'response-body-unknown': 'A body is expected where the response declares none.',
  'response-body-invalid': "The response's body does not fit its schema, or has a field that is not declared.",
} as const;

export type CheckRuleId = keyof typeof openApiCheckRules;

/** A `gap` is a part that could not be checked. */
export interface Finding {
  readonly level: 'fault' | 'gap' | 'warning' | 'deprecated';
  readonly rule: CheckRuleId | 'not-checked' | 'not-declared' | 'deprecated';
  readonly path: string;
  readonly message: string;
}

export const fault = (rule: CheckRuleId, path: string, message: string): Finding => ({
  level: 'fault',
  rule,
  path,
  message,
});

export const gap = (path: string, message: string): Finding => ({ level: 'gap', rule: 'not-checked', path, message });

export const undeclared = (path: string, message = 'is not declared'): Finding => ({
  level: 'warning',
  rule: 'not-declared',
  path,
  message,
});

export const deprecation = (path: string): Finding => ({
  level: 'deprecated',
  rule: 'deprecated',
  path,
  message: 'is deprecated',
});

/** A value, cut short for a message. */
export function shown(value: unknown): string {
  const text = JSON.stringify(value);
  return text.length > 60 ? `${text.slice(0, 59)}…` : text;
}
