import {
  isTypeDefinitionNode,
  isTypeExtensionNode,
  Kind,
  print,
  visit,
  type ASTNode,
  type DefinitionNode,
  type DocumentNode,
  type TypeDefinitionNode,
  type TypeExtensionNode,
} from 'graphql';
import { refusalAt } from './parse.js';

/**
 * Folds every `extend` and every repeat of a type into one definition, as the servers that load a folder of SDL do.
 * A subgraph may extend a type that it never defines. A member that is repeated with another meaning is left in, for
 * validation to refuse.
 */
export function mergeDefinitions(definitions: readonly DefinitionNode[]): DocumentNode {
  const types = new Map<string, TypeDefinitionNode>();
  const others: DefinitionNode[] = [];
  for (const definition of definitions) {
    if (isTypeDefinitionNode(definition) || isTypeExtensionNode(definition)) {
      const added = asDefinition(definition);
      types.set(added.name.value, merged(types.get(added.name.value), added));
    } else others.push(definition);
  }
  return { kind: Kind.DOCUMENT, definitions: [...distinct(others), ...types.values()] };
}

function asDefinition(node: TypeDefinitionNode | TypeExtensionNode): TypeDefinitionNode {
  switch (node.kind) {
    case Kind.SCALAR_TYPE_EXTENSION:
      return { ...node, kind: Kind.SCALAR_TYPE_DEFINITION };
    case Kind.OBJECT_TYPE_EXTENSION:
      return { ...node, kind: Kind.OBJECT_TYPE_DEFINITION };
    case Kind.INTERFACE_TYPE_EXTENSION:
      return { ...node, kind: Kind.INTERFACE_TYPE_DEFINITION };
    case Kind.UNION_TYPE_EXTENSION:
      return { ...node, kind: Kind.UNION_TYPE_DEFINITION };
    case Kind.ENUM_TYPE_EXTENSION:
      return { ...node, kind: Kind.ENUM_TYPE_DEFINITION };
    case Kind.INPUT_OBJECT_TYPE_EXTENSION:
      return { ...node, kind: Kind.INPUT_OBJECT_TYPE_DEFINITION };
    default:
      return node;
  }
}

function merged(known: TypeDefinitionNode | undefined, added: TypeDefinitionNode): TypeDefinitionNode {
  if (known && known.kind !== added.kind) {
    throw refusalAt(added.name, `"${added.name.value}" is already another kind of type. Rename one of the two.`);
  }
  const common = {
    description: known?.description ?? added.description,
    directives: [...(known?.directives ?? []), ...(added.directives ?? [])],
  };
  switch (added.kind) {
    case Kind.SCALAR_TYPE_DEFINITION:
      return { ...added, ...common };
    case Kind.UNION_TYPE_DEFINITION:
      return { ...added, ...common, types: distinct(known?.kind === added.kind ? known.types : [], added.types) };
    case Kind.ENUM_TYPE_DEFINITION:
      return { ...added, ...common, values: distinct(known?.kind === added.kind ? known.values : [], added.values) };
    case Kind.INPUT_OBJECT_TYPE_DEFINITION:
      return { ...added, ...common, fields: distinct(known?.kind === added.kind ? known.fields : [], added.fields) };
    default: {
      const earlier = known?.kind === added.kind ? known : undefined;
      const interfaces = distinct(earlier?.interfaces, added.interfaces);
      return { ...added, ...common, interfaces, fields: distinct(earlier?.fields, added.fields) };
    }
  }
}

function distinct<Node extends ASTNode>(first: readonly Node[] = [], second: readonly Node[] = []): Node[] {
  const seen = new Map<string, Node>();
  return [...first, ...second].filter((node) => {
    const name = 'name' in node && node.name ? node.name.value : node.kind;
    const earlier = seen.get(name);
    if (!earlier) seen.set(name, node);
    return !earlier || meaningOf(earlier) !== meaningOf(node);
  });
}

function meaningOf(node: ASTNode): string {
  return print(visit(node, { StringValue: (_, key) => (key === 'description' ? null : undefined) }));
}
