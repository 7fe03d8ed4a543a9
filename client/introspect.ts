import { getIntrospectionQuery } from 'graphql';
import { InputError, messageOf } from '../contracts/input-error.js';
import { readText, send } from './transport.js';

const TIMEOUT_MS = 60_000;

/** A server refuses what it does not know, so the questions go from the fullest to the oldest. */
export const QUESTIONS = [
  { inputValueDeprecation: true, directiveIsRepeatable: true, oneOf: true },
  { inputValueDeprecation: true, directiveIsRepeatable: true },
  { directiveIsRepeatable: true },
  {},
];

/** Asks a GraphQL endpoint for its schema. Redirects are not followed, since the headers may hold credentials. */
export async function introspect(
  address: string,
  headers: Record<string, string>,
): Promise<{ text: string; source: string }> {
  if (!URL.canParse(address)) throw new InputError(`"${address.replace(/[^/]*@/, '')}" is not a URL.`);
  const url = new URL(address);
  const source = url.origin + url.pathname;
  let reply = { status: 0, text: '' };
  for (const options of QUESTIONS) {
    reply = await ask(url, headers, getIntrospectionQuery(options)).catch((error: unknown) => {
      throw new InputError(`Cannot reach ${source}: ${messageOf(error) || 'no connection'}. Is the server running?`);
    });
    const isQueryRefused = [200, 400, 422].includes(reply.status) && /"errors"\s*:\s*\[\s*\{/.test(reply.text);
    if (!isQueryRefused) break;
  }
  if (/^\s*\{/.test(reply.text) && [200, 400, 422].includes(reply.status)) return { text: reply.text, source };
  const next = [401, 403].includes(reply.status)
    ? 'Give its credentials with --header "Authorization: …".'
    : 'Name a GraphQL endpoint, or download an OpenAPI document and name the file.';
  throw new InputError(`${source} answered an introspection query with status ${reply.status} and no schema. ${next}`);
}

async function ask(url: URL, own: Record<string, string>, query: string): Promise<{ status: number; text: string }> {
  const headers = { accept: 'application/json', 'content-type': 'application/json', 'user-agent': 'troth', ...own };
  const body = JSON.stringify({ query, operationName: 'IntrospectionQuery' });
  const reply = await send({ method: 'POST', url, headers, body, timeoutMs: TIMEOUT_MS });
  return { status: reply.status, text: await readText(reply.body) };
}
