import { visit, type ExecutableDefinitionNode, type FragmentDefinitionNode, type FragmentSpreadNode } from 'graphql';
import { textOf } from './fragments.js';
import type { Operation } from './read-operations.js';

/** One document with every operation and fragment. Fragments whose names are taken by different ones get a suffix. */
export function writeOperations(operations: readonly Operation[]): string {
  const operationTexts: string[] = [];
  const fragmentTexts = new Map<string, string>();
  const clashes = (fragment: FragmentDefinitionNode): boolean =>
    (fragmentTexts.get(fragment.name.value) ?? textOf(fragment)) !== textOf(fragment);

  for (const operation of operations) {
    let { definition, fragments } = operation;
    for (let number = 2; fragments.some(clashes); number++) {
      definition = withSuffix(operation.definition, `_${number}`);
      fragments = operation.fragments.map((fragment) => withSuffix(fragment, `_${number}`));
    }
    operationTexts.push(textOf(definition));
    for (const fragment of fragments) fragmentTexts.set(fragment.name.value, textOf(fragment));
  }
  return `${[...operationTexts, ...fragmentTexts.values()].join('\n\n')}\n`;
}

function withSuffix<Node extends ExecutableDefinitionNode>(definition: Node, suffix: string): Node {
  const leave = (node: FragmentDefinitionNode | FragmentSpreadNode): typeof node => ({
    ...node,
    name: { ...node.name, value: node.name.value + suffix },
  });
  return visit(definition, { FragmentDefinition: { leave }, FragmentSpread: { leave } });
}
