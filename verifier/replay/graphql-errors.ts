import { graphQlRequestsIn } from '../../contracts/graphql/recognise.js';
import { isJsonObject, type Json } from '../../contracts/json.js';
import type { HttpInteraction, Mismatch, PactRequest } from '../../contracts/pact/model.js';
import type { Reply } from '../http/provider-client.js';
import { jsonIn } from '../http/reply-json.js';

/**
 * A GraphQL service reports a failure in `errors`, beside status 200. Pact lets a reply hold more than was expected,
 * so matching alone would pass it.
 */
export function unexpectedGraphqlErrors({ request, response }: HttpInteraction, reply: Reply): Mismatch[] {
  if (response.status >= 400 || !isGraphql(request)) return [];
  const expected = response.body?.kind === 'json' ? response.body.value : undefined;
  const actual = jsonIn(reply);
  if (!Array.isArray(actual)) return compare('$', expected, actual);
  return actual.flatMap((each, at) => compare(`$[${at}]`, Array.isArray(expected) ? expected[at] : undefined, each));
}

function compare(path: string, expected: Json | undefined, actual: Json | undefined): Mismatch[] {
  const errors = errorsIn(actual);
  const [first] = errors;
  if (first === undefined || errorsIn(expected).length > 0) return [];
  const said = isJsonObject(first) && typeof first.message === 'string' ? `: ${first.message}` : '';
  const message = `The reply holds GraphQL errors that the pact does not expect${said}`;
  return [{ part: 'body', path: `${path}.errors`, expected: undefined, actual: errors, message }];
}

const errorsIn = (result: Json | undefined): Json[] =>
  isJsonObject(result) && Array.isArray(result.errors) ? result.errors : [];

function isGraphql(request: PactRequest): boolean {
  return /\/graphql\/?$/i.test(request.path) || graphQlRequestsIn(request).length > 0;
}
