import type { InteractionCheck } from '../findings.js';
import { graphQlRequestsIn } from '../graphql/recognise.js';
import { exchangesOf, type Contract } from './contracts.js';
import type { Spec } from './specs.js';

/** One check for each interaction or operation, in the contract's order. */
export async function checksOf(contract: Contract, spec: Spec): Promise<InteractionCheck[]> {
  if (spec.kind === 'graphql') {
    const { checkExchange } = await import('../graphql/check.js');
    return (await exchangesOf(contract)).map((exchange) => checkExchange(exchange, spec.schema));
  }
  if (contract.kind === 'graphql-operations') {
    return contract.operations.map(({ description }) => unchecked(description, silence('GraphQL')));
  }
  const { checkInteraction } = await import('../openapi/check/interaction.js');
  return contract.pact.interactions.map((interaction) => {
    const { description } = interaction;
    if (interaction.kind === 'unsupported') return unchecked(description, interaction.reason);
    if (interaction.kind !== 'http') return unchecked(description, silence('a message'));
    const check = checkInteraction(interaction, spec.document);
    if (check.outcome === 'incompatible' && check.problems[0]?.rule !== 'endpoint-unknown') return check;
    // A document may list the GraphQL endpoint, but it cannot say whether a query is valid.
    return graphQlRequestsIn(interaction.request).length > 0 ? unchecked(description, silence('GraphQL')) : check;
  });
}

const silence = (what: string): string => `It is ${what}, of which an OpenAPI document says nothing.`;

function unchecked(description: string, reason: string): InteractionCheck {
  const warnings = [{ rule: 'not-checked', path: '', message: reason }];
  return { description, outcome: 'unchecked', problems: [], warnings, deprecated: [] };
}
