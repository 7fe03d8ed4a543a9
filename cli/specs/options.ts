import { InvalidArgumentError, Option } from 'commander';
import type { Spec } from '../../contracts/analysis/specs.js';
import { printAside } from '../terminal.js';

const MAX_WARNINGS_SHOWN = 10;

export interface ReportOptions {
  readonly output: 'text' | 'json' | 'markdown';
}

export interface HeaderOptions {
  readonly header?: Record<string, string>;
}

export function reportOption(): Option {
  return new Option('-o, --output <format>', 'how to print the result; markdown suits a pull request')
    .choices(['text', 'json', 'markdown'])
    .default('text');
}

export function headerOption(): Option {
  return new Option(
    '--header <header>',
    '"Name: value" to send to a GraphQL endpoint; may be given several times',
  ).argParser((line, earlier: Record<string, string> | undefined) => {
    const [, name, value] = /^([\w!#$%&'*+.^`|~-]+):([ -~\t]*)$/.exec(line.trim()) ?? [];
    if (name === undefined || value === undefined) throw new InvalidArgumentError('Write it as "Name: value".');
    return { ...earlier, [name.toLowerCase()]: value.trim() };
  });
}

export function printWarnings({ warnings }: Spec): void {
  for (const warning of warnings.slice(0, MAX_WARNINGS_SHOWN)) printAside(`Warning: ${warning}`, 'yellow');
  const more = warnings.length - MAX_WARNINGS_SHOWN;
  if (more > 0) printAside(`Warning: and ${more} more.`, 'yellow');
}
