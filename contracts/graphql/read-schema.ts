import {
  buildASTSchema,
  buildClientSchema,
  GraphQLError,
  GraphQLSchema,
  isExecutableDefinitionNode,
  Kind,
  validateSchema,
  type IntrospectionQuery,
} from 'graphql';
import { validateSDL } from 'graphql/validation/validate.js';
import { InputError, messageOf } from '../input-error.js';
import { isRecord } from '../json.js';
import { readPlainJson } from '../read-json.js';
import { federationDirectives, withoutInaccessible } from './federation.js';
import { mergeDefinitions } from './merge-definitions.js';
import { describeFault, parseGraphQl, refusal, type NamedText } from './parse.js';

export interface GraphQlSpec {
  readonly kind: 'graphql';
  readonly schema: GraphQLSchema;
  readonly warnings: string[];
}

/** Faults that leave the meaning of every operation clear. A subgraph, for one, needs no `Query`. */
const harmless = /^Query root type must be provided|must define one or more|must not begin with "__"|deprecated/;

/** Reads one schema from the SDL of all the files together. */
export function readSdl(files: readonly NamedText[]): GraphQlSpec {
  const source = files.map((file) => file.source).join(', ');
  const definitions = files
    .flatMap((file) => parseGraphQl(file).definitions)
    .filter((definition) => !isExecutableDefinitionNode(definition));
  if (definitions.length === 0) throw new InputError(`${source} defines no GraphQL types, so it is not a schema.`);

  const merged = mergeDefinitions(definitions);
  const document = files.some(({ text }) => text.includes('inaccessible')) ? withoutInaccessible(merged) : merged;
  const faults = validateSDL(document);
  const fatal = faults.filter((fault) => !isInAppliedDirective(fault));
  if (fatal.length > 0) throw refusal(fatal, source);

  const distinctFaults = new Map(faults.filter((fault) => !isFederation(fault)).map((fault) => [fault.message, fault]));
  return specOf(() => buildASTSchema(document, { assumeValidSDL: true }), source, [...distinctFaults.values()]);
}

/** Reads the result of an introspection query, with or without the `data` around it. */
export function readIntrospection({ text, source }: NamedText): GraphQlSpec {
  const json: unknown = readPlainJson(text, source);
  const error: unknown = isRecord(json) && Array.isArray(json.errors) ? json.errors[0] : undefined;
  if (error !== undefined) {
    const said = JSON.stringify(isRecord(error) ? error.message : error);
    throw new InputError(`${source} holds an error in place of a whole schema: ${said}. Is introspection turned on?`);
  }
  const result = isRecord(json) && isRecord(json.data) ? json.data : json;
  if (!isIntrospection(result)) {
    throw new InputError(`${source} is not the result of a GraphQL introspection query: it has no "__schema.types".`);
  }
  return specOf(() => buildClientSchema(result), source, []);
}

/** `buildClientSchema` checks the rest. */
function isIntrospection(value: unknown): value is IntrospectionQuery {
  return isRecord(value) && isRecord(value.__schema) && Array.isArray(value.__schema.types);
}

function specOf(build: () => GraphQLSchema, source: string, flaws: readonly GraphQLError[]): GraphQlSpec {
  const [schema, faults] = built(build, source);
  const fatal = faults.filter(({ message }) => !harmless.test(message));
  if (fatal.length > 0) throw refusal(fatal, source);
  return {
    kind: 'graphql',
    schema: faults.length === 0 ? schema : new GraphQLSchema({ ...schema.toConfig(), assumeValid: true }),
    warnings: [...flaws, ...faults].map((fault) => describeFault(fault, source)),
  };
}

function built(build: () => GraphQLSchema, source: string): [GraphQLSchema, readonly GraphQLError[]] {
  try {
    const schema = build();
    return [schema, validateSchema(schema)];
  } catch (error) {
    if (error instanceof GraphQLError) throw refusal([error], source);
    const cause = error instanceof RangeError ? 'its types refer to each other too deeply.' : messageOf(error);
    throw new InputError(`${source} is not a usable GraphQL schema: ${cause.slice(0, 300)}`);
  }
}

/** A directive that is applied in SDL speaks to the server. No operation depends on it. */
function isInAppliedDirective({ nodes }: GraphQLError): boolean {
  return nodes?.[0]?.kind === Kind.DIRECTIVE || nodes?.[0]?.kind === Kind.ARGUMENT;
}

function isFederation({ nodes }: GraphQLError): boolean {
  const node = nodes?.[0];
  return node?.kind === Kind.DIRECTIVE && federationDirectives.has(node.name.value.replace(/^federation__/, ''));
}
