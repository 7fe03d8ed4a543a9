import { isTypeDefinitionNode, Kind, visit, type ASTNode, type DocumentNode, type TypeNode } from 'graphql';

/** The directives that Apollo Federation gives a subgraph without a declaration. */
export const federationDirectives: ReadonlySet<string> = new Set(
  `key external requires provides extends shareable link override inaccessible tag composeDirective interfaceObject
  authenticated requiresScopes policy context fromContext cost listSize cacheTag connect source`.split(/\s+/),
);

/** A router hides what is marked `@inaccessible`, so to a client the mark is a removal. */
export function withoutInaccessible(document: DocumentNode): DocumentNode {
  const hiddenTypes = new Set(
    document.definitions.flatMap((node) => (isTypeDefinitionNode(node) && isMarked(node) ? node.name.value : [])),
  );
  const isHidden = (type: TypeNode): boolean =>
    type.kind === Kind.NAMED_TYPE ? hiddenTypes.has(type.name.value) : isHidden(type.type);
  return visit(document, {
    enter(node) {
      if (isMarked(node)) return null;
      if (node.kind === Kind.NAMED_TYPE) return isHidden(node) ? null : false;
      return 'type' in node && isHidden(node.type) ? null : undefined;
    },
  });
}

function isMarked(node: ASTNode): boolean {
  return (
    'directives' in node && !!node.directives?.some(({ name }) => /^(federation__)?inaccessible$/.test(name.value))
  );
}
