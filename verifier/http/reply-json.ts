import type { Json } from '../../contracts/json.js';
import { decodeBody } from '../../contracts/pact/charsets.js';
import { contentTypeOf } from '../../contracts/pact/fields.js';
import { embeddedJson } from '../../contracts/pact/reading/body.js';
import type { Reply } from './provider-client.js';

/** The body of a reply, read in its own charset. Undefined when it is not JSON. */
export function jsonIn({ headers, body }: Reply): Json | undefined {
  return body.length === 0 ? undefined : embeddedJson(decodeBody(body, contentTypeOf(headers)) ?? '');
}
