import { getIntrospectionQuery, type GraphQLSchema } from 'graphql';
import { QUESTIONS } from '../../client/introspect.js';
import { diffGraphQl } from '../../contracts/graphql/diff.js';
import { readIntrospection } from '../../contracts/graphql/read-schema.js';
import { plural } from '../../contracts/text.js';
import { Fault, isRefusal } from '../fault.js';
import { under, type Address } from '../http/address.js';
import type { Reply } from '../http/provider-client.js';
import { headersFor, isSuccess, sendRecorded, type Attempt } from '../replay/attempt.js';
import type { Ask, OperationResult } from './model.js';

/** The service must offer all that the schema does, and send nothing that the schema's clients cannot expect. */
export async function verifyGraphQl(
  schema: GraphQLSchema,
  provider: Address,
  ask: Ask,
  notices: Set<string>,
): Promise<OperationResult[]> {
  const seen = { schema: false };
  const result = await ask('introspection', 'compared with the schema', async (attempt) => {
    const changes = await diffGraphQl(schema, await introspect(provider, attempt));
    seen.schema = true;
    const harmless = changes.filter(({ severity }) => severity === 'safe').map(({ location }) => location);
    if (harmless.length > 0) {
      notices.add(
        `The service differs from the schema in ${plural(harmless.length, 'harmless way')}, such as at ${harmless[0]}.`,
      );
    }
    return changes
      .filter(({ severity }) => severity !== 'safe')
      .map(({ location: path, message }) => ({
        path,
        expected: undefined,
        actual: undefined,
        message: `In the running service, ${message}.`,
      }));
  });
  const whyNotCovered = seen.schema ? null : 'the service gave no schema';
  return [{ operation: 'introspection', covered: seen.schema, whyNotCovered, interactions: [result] }];
}

async function introspect(provider: Address, attempt: Attempt): Promise<GraphQLSchema> {
  const post = (path: string, query: string): Promise<Reply> =>
    sendRecorded(attempt, provider, {
      method: 'POST',
      path,
      headers: headersFor(attempt, { 'Content-Type': 'application/json', Accept: 'application/json' }),
      body: Buffer.from(JSON.stringify({ query })),
    });
  const [fullest = '', ...older] = QUESTIONS.map((options) => getIntrospectionQuery(options));
  const given = provider.path + provider.search;
  let path = /graphql\/?$/i.test(provider.path) ? given : under(provider, '/graphql');
  let reply = await post(path, fullest);
  if (reply.status === 404 && path !== given) reply = await post((path = given), fullest);
  for (const query of older) if (!reply.body.includes('"queryType":')) reply = await post(path, query);

  const source = `The reply of ${provider.origin}${path}`;
  if (isRefusal(reply.status)) throw new Fault('auth', `${source} is ${reply.status}.`);
  if (!isSuccess(reply.status) && !reply.body.includes('"errors"')) {
    throw new Fault('assertion', `${source} is ${reply.status}. Give the GraphQL endpoint as --provider-base-url.`);
  }
  return readIntrospection({ text: reply.body.toString(), source }).schema;
}
