import type { InteractionCheck } from '../findings.js';
import { unchecked } from './unchecked.js';
import { exchangesOf, type Contract } from './contracts.js';
import type { Spec } from './specs.js';

/** One check for each interaction or operation, in the contract's order. */
export async function checksOf(contract: Contract, spec: Spec): Promise<InteractionCheck[]> {
  if (spec.kind === 'graphql') {
    const { checkExchange } = await import('../graphql/check.js');
    return (await exchangesOf(contract)).map((exchange) => checkExchange(exchange, spec.schema));
  }
  if (contract.kind === 'graphql-operations') {
    const reason = 'It is a GraphQL operation, so an OpenAPI document says nothing of it.';
    return contract.operations.map(({ description }) => unchecked(description, reason));
  }
  return contract.pact.interactions.map(({ description }) => unchecked(description, 'This build cannot check it.'));
}
