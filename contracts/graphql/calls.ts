import { InputError } from '../input-error.js';
import { isJsonObject, type Json, type JsonObject } from '../json.js';
import type { Interaction } from '../pact/model.js';
import { readOperations, type Operation } from './read-operations.js';
import { graphQlRequestsIn, type GraphQlRequest } from './recognise.js';

/** One operation that a consumer sends. A pact also shows its variables and the data that is expected back. */
export type Call =
  | { readonly kind: 'operation'; readonly operation: Operation; readonly example?: Example }
  | { readonly kind: 'unreadable'; readonly fault: string }
  | { readonly kind: 'hidden'; readonly reason: string };

export interface Example {
  readonly variables: JsonObject;
  readonly data: Json | undefined;
}

/** An entry of either kind of contract. One that is not GraphQL has no calls. */
export interface Exchange {
  readonly description: string;
  readonly calls: readonly Call[];
  /** The pact expects a 400, so a fault in the request is its point. */
  readonly expectsRefusal: boolean;
}

export function exchangeOfOperation(operation: Operation): Exchange {
  return { description: operation.description, calls: [{ kind: 'operation', operation }], expectsRefusal: false };
}

export function exchangeOfInteraction(interaction: Interaction): Exchange {
  const { description } = interaction;
  if (interaction.kind !== 'http') {
    const isGraphQl = interaction.kind === 'unsupported' && /graphql/i.test(interaction.reason);
    return {
      description,
      calls: isGraphQl ? [{ kind: 'hidden', reason: interaction.reason }] : [],
      expectsRefusal: false,
    };
  }
  const { status, body } = interaction.response;
  const replies = body?.kind === 'json' ? [body.value].flat() : [];
  const calls = graphQlRequestsIn(interaction.request).map((request, index) => callOf(request, replies[index]));
  return { description, calls, expectsRefusal: status === 400 };
}

function callOf({ query, operationName, variables }: GraphQlRequest, reply: Json | undefined): Call {
  if (query === undefined) return { kind: 'hidden', reason: 'It sends no text of a query, as with a persisted one.' };
  try {
    const [operation, another] = readOperations([{ text: query, source: 'The query' }]).filter(
      ({ definition }) => operationName === undefined || definition.name?.value === operationName,
    );
    if (!operation) return { kind: 'unreadable', fault: `The query has no operation named "${operationName ?? ''}".` };
    if (another) return { kind: 'unreadable', fault: 'The query has several operations, and no "operationName".' };
    return { kind: 'operation', operation, example: { variables, data: isJsonObject(reply) ? reply.data : undefined } };
  } catch (error) {
    if (error instanceof InputError) return { kind: 'unreadable', fault: error.message };
    throw error;
  }
}
