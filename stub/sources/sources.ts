import type { GraphQLSchema } from 'graphql';
import type { Spec } from '../../contracts/analysis/specs.js';
import { InputError } from '../../contracts/input-error.js';
import type { OpenApiDocument } from '../../contracts/openapi/model.js';
import type { HttpInteraction, Pact } from '../../contracts/pact/model.js';
import { plural } from '../../contracts/text.js';
import type { StubOptions } from '../options.js';
import { contractsInBroker } from './broker.js';
import { contractsInFiles } from './files.js';

export interface Contracts {
  readonly pacts: readonly Pact[];
  readonly specs: readonly Spec[];
}

export interface Sources {
  readonly interactions: readonly HttpInteraction[];
  readonly openApi: OpenApiDocument | undefined;
  readonly graphQl: GraphQLSchema | undefined;
  readonly warnings: readonly string[];
}

/** A spec from a file takes the place of the broker's. */
export async function loadSources(options: StubOptions): Promise<Sources> {
  const { files = [], provider } = options;
  if (
    provider === undefined &&
    (options.providerAppVersion ?? options.providerBranch ?? options.environment ?? options.only)
  ) {
    throw new InputError('Name the provider to take from the broker, with --provider NAME.');
  }
  if (provider === undefined && files.length === 0) {
    throw new InputError('There is nothing to serve. Give pacts or a spec, or --provider NAME to ask a broker.');
  }
  const found = [
    ...(files.length > 0 ? [await contractsInFiles(files)] : []),
    ...(provider === undefined ? [] : [await contractsInBroker(provider, options)]),
  ];
  const specs = found.flatMap((each) => each.specs);
  const all = found.flatMap(({ pacts }) => pacts.flatMap((pact) => pact.interactions));
  const interactions = all.filter((interaction) => interaction.kind === 'http');
  const others = all.length - interactions.length;
  return {
    interactions,
    openApi: specs.find((spec) => spec.kind === 'oas')?.document,
    graphQl: specs.find((spec) => spec.kind === 'graphql')?.schema,
    warnings: [
      ...specs.flatMap((spec) => spec.warnings),
      ...(others > 0
        ? [`Left out ${plural(others, 'interaction')}: a stub serves no messages and runs no plugins.`]
        : []),
    ],
  };
}
