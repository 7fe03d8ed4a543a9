import { unescape } from 'node:querystring';
import type { Json } from '../../contracts/json.js';
import type { Db } from '../db/tables.js';
import { invalid } from '../http/problem.js';
import {
  anObject,
  anOptionalBoolean,
  anOptionalName,
  anOptionalText,
  BodySchema,
  type Optional,
} from '../http/schema.js';
import { findPacticipant, noSuchPacticipant } from '../pacticipants/queries.js';
import { eventNames, type EventName, type RequestTemplate } from './model.js';
import { placeholdersIn } from './template.js';

type Scope = Optional<{ name?: Optional<string>; label?: Optional<string> }>;

export interface WebhookBody {
  description?: Optional<string>;
  enabled?: Optional<boolean>;
  consumer?: Scope;
  provider?: Scope;
  events?: Optional<{ name: EventName }[]>;
  request: {
    method: string;
    url: string;
    headers?: Optional<Record<string, string>>;
    body?: Json;
    username?: Optional<string>;
    password?: Optional<string>;
  };
}

const scope = { ...anObject({ name: anOptionalName, label: anOptionalName }), type: ['object', 'null'] };
const aText = { ...anOptionalText, type: 'string', maxLength: 8000 };

export const webhookSchema = new BodySchema<WebhookBody>(
  anObject(
    {
      description: anOptionalText,
      enabled: anOptionalBoolean,
      consumer: scope,
      provider: scope,
      events: { type: ['array', 'null'], items: anObject({ name: { enum: eventNames } }, ['name']), minItems: 1 },
      request: anObject(
        {
          method: { type: 'string', pattern: '^[A-Za-z]{1,20}$' },
          url: aText,
          headers: { type: ['object', 'null'], additionalProperties: aText, maxProperties: 100 },
          body: {},
          username: anOptionalText,
          password: anOptionalText,
        },
        ['method', 'url'],
      ),
    },
    ['request'],
  ),
);

const MAX_BODY_KILOBYTES = 256;

export function templateFrom({ request }: WebhookBody): RequestTemplate {
  const body = request.body === '' ? undefined : (request.body ?? undefined);
  if (Buffer.byteLength(JSON.stringify(body ?? '')) > MAX_BODY_KILOBYTES * 1024)
    throw invalid('request', `body is larger than the limit of ${MAX_BODY_KILOBYTES} KB`);
  const { url, login } = splitUrl(request.url.trim());
  const username = request.username || login.username;
  const password = request.password || login.password;
  return {
    method: request.method.toUpperCase(),
    url,
    headers: Object.fromEntries(Object.entries(request.headers ?? {}).map(checkedHeader)),
    body,
    ...((username || password) && { username, password }),
  };
}

/** A login in the URL is kept apart from it, as any other is. */
function splitUrl(text: string): { url: string; login: { username: string; password: string } } {
  const [, scheme, login = '', host = '', rest = ''] =
    /^(https?:\/\/)(?:([^/?#\\]*)@)?([^/?#\\\s]+)([/?#].*)?$/i.exec(text) ?? [];
  if (placeholdersIn(host).size > 0) throw invalid('request', 'url cannot have a placeholder in its host');
  if (scheme === undefined || !URL.canParse(scheme + host + rest))
    throw invalid('request', 'url is not an HTTP URL. Write it in full, as in https://ci.example.org/builds');
  const [username = '', ...password] = login.split(':').map((part) => unescape(part));
  return { url: scheme + host + rest, login: { username, password: password.join(':') } };
}

function checkedHeader([name, value]: [string, string]): [string, string] {
  // RFC 9110, sections 5.1 and 5.5.
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name))
    throw invalid('request', `headers has ${JSON.stringify(name.slice(0, 80))}, which is not a header's name`);
  if (/[^\t -~]/.test(value)) throw invalid('request', `headers.${name} holds a line break or is not ASCII`);
  if (/^(content-length|transfer-encoding|connection|upgrade|expect|webhook-(id|timestamp|signature))$/i.test(name))
    throw invalid('request', `headers.${name} is for the broker to set. Leave it out`);
  return [name.toLowerCase(), value];
}

/** A name that is not known is refused: a webhook for a mistyped one would never fire. */
export async function scopeFrom(
  db: Db,
  role: 'consumer' | 'provider',
  given: Scope,
): Promise<{ id: number | null; label: string | null }> {
  if (given?.name && given.label) throw invalid(role, 'has both a name and a label. Give one of them');
  if (!given?.name) return { id: null, label: given?.label || null };
  const pacticipant = await findPacticipant(db, given.name);
  if (pacticipant === undefined) throw invalid(role, `is not known. ${await noSuchPacticipant(db, given.name)}`);
  return { id: pacticipant.id, label: null };
}
