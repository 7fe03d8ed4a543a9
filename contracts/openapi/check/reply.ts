import { headerValues } from '../../pact/fields.js';
import type { Operation, Response } from '../model.js';
import { checkBody, filledBody, statedType, typeOfBody } from './bodies.js';
import { fault, gap, undeclared, type Finding, type HttpReply } from './finding.js';
import { acceptedTypes, declaredTypeFor } from './negotiation.js';
import { checkText } from './parameters.js';
import { isStandardHeader } from './standard-headers.js';
import { checkValue, type ValueContext } from './values.js';

export interface ReplyContext extends Pick<ValueContext, 'isSampleAt'> {
  /** A real `reply` must be whole, and may have more. A pact's `expectation` may be a part, and must have no more. */
  readonly reading: 'reply' | 'expectation';
  /** The request's Accept header. */
  readonly accept?: string;
}

/** The key in `responses` that speaks for a status: its own, then its range, then `default`. */
export function statusKeyFor({ responses }: Operation, status: number): string | undefined {
  return [String(status), `${Math.floor(status / 100)}XX`, 'default'].find((key) => responses.has(key));
}

/** The reply is valid when no finding is a `fault`. */
export function checkReply(
  operation: Operation,
  reply: HttpReply,
  context: ReplyContext = { reading: 'reply' },
): Finding[] {
  const { status } = reply;
  const key = statusKeyFor(operation, status);
  const response = key === undefined ? undefined : operation.responses.get(key);
  const declared = [...operation.responses.keys()];
  if (!response) {
    return [
      fault(
        'status-unknown',
        'response.status',
        `is ${status}, but the operation gives ${declared.join(', ') || 'none'}`,
      ),
    ];
  }
  const successes = declared.filter((each) => each.startsWith('2'));
  const isDoubtful = key === 'default' && status < 300 && successes.length > 0;
  return [
    ...(isDoubtful
      ? [gap('response.status', `is ${status}, which only "default" covers, where success is ${successes.join(', ')}`)]
      : []),
    ...checkHeaders(response, reply, context),
    ...checkContent(operation, response, reply, context),
  ];
}

function checkHeaders({ headers }: Response, reply: HttpReply, { reading }: ReplyContext): Finding[] {
  const rule = 'response-header-invalid';
  const findings = headers.flatMap((header) => {
    const path = `response.header.${header.name}`;
    const texts = headerValues(reply.headers, header.name);
    if (header.name.toLowerCase() === 'content-type') return [];
    if (texts) return checkText(header, texts.join(', '), { reading: 'reply', rule, path });
    return header.required && reading === 'reply' ? [fault(rule, path, 'is required')] : [];
  });
  if (reading === 'reply') return findings;
  const known = new Set(['content-type', ...headers.map(({ name }) => name.toLowerCase())]);
  const unknown = [...reply.headers.keys()].filter((name) => !known.has(name.toLowerCase()));
  return findings.concat(
    unknown.map((name) =>
      isStandardHeader(name)
        ? undeclared(`response.header.${name}`)
        : fault(
            'response-header-unknown',
            `response.header.${name}`,
            'is expected, but the document does not declare it',
          ),
    ),
  );
}

function checkContent(
  { method, produces }: Operation,
  { content }: Response,
  reply: HttpReply,
  context: ReplyContext,
): Finding[] {
  const path = 'response.body';
  const [body, stated] = [filledBody(reply), statedType(reply)];
  const bodyContext = { ...context, rule: 'response-body-invalid', path } as const;
  const unsupported = (types: Iterable<string>): Finding[] => {
    const message = `is ${stated ?? 'JSON'}, but status ${reply.status} gives ${[...types].join(', ')}`;
    return [fault('response-media-type-unsupported', path, message)];
  };
  if (content.size === 0) {
    const isPromised = context.reading === 'expectation' && reply.status < 300 && produces.length > 0;
    if (isPromised && stated !== undefined && declaredTypeFor(stated, produces) === undefined)
      return unsupported(produces);
    if (!body || (body.kind === 'json' && body.value === null)) return [];
    const message = `is not declared for status ${reply.status}`;
    return [context.reading === 'reply' ? undeclared(path, message) : fault('response-body-unknown', path, message)];
  }
  const type = typeOfBody(reply, content, acceptedTypes(context.accept ?? '*/*', content.keys()));
  const media = type === undefined ? undefined : content.get(type);
  if (type === undefined || !media) return unsupported(content.keys());
  if (body) return checkBody(body, stated ?? type, media, bodyContext);
  const mustHaveBody = context.reading === 'reply' && method !== 'HEAD' && ![204, 304].includes(reply.status);
  const isEmptyAllowed = !mustHaveBody || checkValue(media.schema, '', bodyContext).length === 0;
  return isEmptyAllowed ? [] : [fault('response-body-invalid', path, 'is empty')];
}
