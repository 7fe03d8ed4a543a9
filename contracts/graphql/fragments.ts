import {
  Kind,
  print,
  type DocumentNode,
  type ExecutableDefinitionNode,
  type FragmentDefinitionNode,
  type FragmentSpreadNode,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from 'graphql';
import { MAX_GRAPHQL_NESTING, refusalAt } from './parse.js';

const printed = new WeakMap<ExecutableDefinitionNode, string>();

/** A definition without its comments and layout. A shared fragment is printed once. */
export function textOf(definition: ExecutableDefinitionNode): string {
  const text = printed.get(definition) ?? print(definition);
  printed.set(definition, text);
  return text;
}

/** Gives the fragments that an operation needs. A spread means the fragment of its own file before one of another. */
export function fragmentFinder(
  documents: readonly DocumentNode[],
): (operation: OperationDefinitionNode) => FragmentDefinitionNode[] {
  const byName = new Map<string, FragmentDefinitionNode[]>();
  for (const definition of documents.flatMap(({ definitions }) => definitions)) {
    if (definition.kind !== Kind.FRAGMENT_DEFINITION) continue;
    const namesakes = byName.get(definition.name.value) ?? [];
    namesakes.push(definition);
    byName.set(definition.name.value, namesakes);
  }

  function resolve(spread: FragmentSpreadNode): FragmentDefinitionNode {
    const name = spread.name.value;
    const all = byName.get(name) ?? [];
    const local = all.filter(({ loc }) => loc?.source === spread.loc?.source);
    const [first, ...others] = local.length > 0 ? local : all;
    if (!first) throw refusalAt(spread, `The fragment "${name}" is not defined. Give the file that holds it too.`);
    const rival = others.find((other) => textOf(other) !== textOf(first));
    if (rival) throw clash(first, rival);
    return first;
  }

  return (operation) => {
    const needed = new Map<string, FragmentDefinitionNode>();
    const visited = new Set<FragmentDefinitionNode>();
    const follow = ({ selectionSet }: ExecutableDefinitionNode, trail: readonly string[]): void => {
      for (const spread of spreadsIn(selectionSet)) {
        const name = spread.name.value;
        if (trail.includes(name)) throw refusalAt(spread, `The fragment "${name}" is spread within itself.`);
        if (trail.length >= MAX_GRAPHQL_NESTING) {
          throw refusalAt(spread, `Fragments are nested more than ${MAX_GRAPHQL_NESTING} levels deep.`);
        }
        const fragment = resolve(spread);
        const known = needed.get(name) ?? fragment;
        if (textOf(known) !== textOf(fragment)) throw clash(known, fragment);
        needed.set(name, known);
        if (visited.has(fragment)) continue;
        visited.add(fragment);
        follow(fragment, [...trail, name]);
      }
    };
    follow(operation, []);
    return [...needed.values()];
  };
}

function spreadsIn({ selections }: SelectionSetNode): FragmentSpreadNode[] {
  return selections.flatMap((selection) => {
    if (selection.kind === Kind.FRAGMENT_SPREAD) return selection;
    return selection.selectionSet ? spreadsIn(selection.selectionSet) : [];
  });
}

function clash(first: FragmentDefinitionNode, second: FragmentDefinitionNode): Error {
  const place = `${first.loc?.source.name ?? ''}, line ${first.loc?.startToken.line ?? 1}`;
  return refusalAt(second, `The fragment "${second.name.value}" is defined differently in ${place}. Rename one.`);
}
