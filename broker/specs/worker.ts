import * as analysis from '../../contracts/analysis/index.js';
import type { Change, ContractKind, SpecKind } from '../../contracts/findings.js';
import { InputError } from '../../contracts/input-error.js';
import type { Task, TaskOutcome, Text } from './tasks.js';

export default async function work(task: Task): Promise<TaskOutcome> {
  try {
    return { json: JSON.stringify(await resultOf(task)) };
  } catch (error) {
    if (error instanceof InputError) return { problem: error.message };
    throw error;
  }
}

const parseChanges: (text: string) => Change[] = JSON.parse;

async function resultOf(task: Task): Promise<unknown> {
  switch (task.name) {
    case 'read-spec':
      return (await analysis.readSpec(task.spec.text, task.spec.source, task.spec.kind)).warnings;
    case 'read-contract':
      return (await contractOf(task.contract)).kind;
    case 'locations':
      return analysis.locationsOf(await specOf(task.spec));
    case 'sdl':
    case 'introspection':
      return analysis.renderSpec(await specOf(task.spec), task.name);
    case 'diff':
      return analysis.changesBetween(await specOf(task.before), await specOf(task.after), task.today);
    case 'check':
      return analysis.checksOf(await contractOf(task.contract), await specOf(task.spec));
    case 'location-usage':
      return analysis.usageOfLocations(await contractOf(task.contract), await specOf(task.spec));
    case 'usage':
      return analysis.usageOf(await contractOf(task.contract), await specOf(task.before), parseChanges(task.changes));
  }
}

/** One question takes the same two specs through a diff and then through each consumer's contract. */
const recent = new Map<string, analysis.Spec>();

async function specOf({ hash, text, source, kind }: Text<SpecKind>): Promise<analysis.Spec> {
  const spec = recent.get(hash) ?? (await analysis.readSpec(text, source, kind));
  recent.delete(hash);
  recent.set(hash, spec);
  for (const old of [...recent.keys()].slice(0, -2)) recent.delete(old);
  return spec;
}

/** Pacts that differ only in order share a hash, and so their stored results must share an order. */
async function contractOf({ text, source, kind }: Text<ContractKind>): Promise<analysis.Contract> {
  const contract = await analysis.readContract(text, source, kind);
  if (contract.kind !== 'pact') return contract;
  const keyOf = ({ description, id }: { description: string; id: string | undefined }): string =>
    `${description}\n${id ?? ''}`;
  const interactions = contract.pact.interactions.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  return { kind: 'pact', pact: { ...contract.pact, interactions } };
}
