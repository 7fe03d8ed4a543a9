import { Kind, visit, type DocumentNode, type FieldNode, type GraphQLSchema, type SelectionNode } from 'graphql';

/** Apollo Client answers a selection with one of these by itself. */
const localSelections = new Set(['client', 'rest']);

/** What Apollo Client, Relay and urql take out before they send, and what a router answers for its subgraphs. */
const clientDirectives = new Set(
  `connection export nonreactive unmask type arguments relay refetchable inline no_inline required catch alias
  throwOnFieldError raw_response_type preloadable appendEdge prependEdge appendNode prependNode deleteEdge deleteRecord
  populate _optional _required _relayPagination _simplePagination defer stream`.split(/\s+/),
);

/** Stands in for a local selection, so that no selection set is left empty. */
const typename: FieldNode = { kind: Kind.FIELD, name: { kind: Kind.NAME, value: '__typename' } };

/** The document as the server gets it. A directive that the schema declares is the server's, whatever its name. */
export function asSent(document: DocumentNode, schema: GraphQLSchema): DocumentNode {
  const unlessLocal = ({ directives }: SelectionNode): FieldNode | undefined =>
    directives?.some(({ name }) => localSelections.has(name.value) && !schema.getDirective(name.value))
      ? typename
      : undefined;
  const sent = visit(document, {
    Field: unlessLocal,
    InlineFragment: unlessLocal,
    FragmentSpread: unlessLocal,
    Directive: ({ name }) => (clientDirectives.has(name.value) && !schema.getDirective(name.value) ? null : undefined),
  });
  return sent === document ? document : withoutUnused(sent);
}

/** The clients also drop the fragments and variables that only the removed parts needed. */
function withoutUnused(document: DocumentNode): DocumentNode {
  const kept = new Set(document.definitions.filter(({ kind }) => kind === Kind.OPERATION_DEFINITION));
  const variables = new Set<string>();
  for (const definition of kept) {
    visit(definition, {
      VariableDefinition: () => false,
      Variable: ({ name }) => void variables.add(name.value),
      FragmentSpread({ name }) {
        for (const each of document.definitions) {
          if (each.kind === Kind.FRAGMENT_DEFINITION && each.name.value === name.value) kept.add(each);
        }
      },
    });
  }
  return visit(
    { ...document, definitions: [...kept] },
    { VariableDefinition: ({ variable }) => (variables.has(variable.name.value) ? undefined : null) },
  );
}
