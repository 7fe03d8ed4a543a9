import type { CommandDefinition } from '../command.js';
import { examples, filled } from '../options.js';
import { headerOption, printWarnings, reportOption, type HeaderOptions, type ReportOptions } from '../specs/options.js';

interface Options extends HeaderOptions, ReportOptions {
  readonly spec: string;
  readonly allowUnchecked?: boolean;
}

export const definition: CommandDefinition = {
  errorExitCode: 2,
  define(command) {
    command
      .description("Check pacts or GraphQL operations against a provider's spec. Exits 1 unless all are compatible.")
      .argument('<contracts...>', 'pacts, .graphql files, persisted-query manifests, or folders of them')
      .requiredOption(
        '--spec <spec>',
        'an OpenAPI document or GraphQL schema: a file, a folder or a GraphQL endpoint',
        filled,
      )
      .option('--allow-unchecked', 'do not fail for what the spec cannot prove, such as a message or a binary body')
      .addOption(headerOption())
      .addOption(reportOption())
      .addHelpText(
        'after',
        examples(
          'troth check pacts/web-orders.json --spec openapi.yaml',
          'troth check src/queries --spec schema.graphql --output markdown',
        ),
      )
      .action(check);
  },
};

async function check(paths: string[], options: Options): Promise<void> {
  const { loadContracts } = await import('../../client/contract-files.js');
  const { loadSpec } = await import('../../client/spec-files.js');
  const { checksOf } = await import('../../contracts/analysis/checks.js');
  const { checkReport } = await import('../../contracts/analysis/reports.js');
  const { printCheck } = await import('../specs/print-check.js');
  const contracts = await loadContracts(paths);
  const spec = await loadSpec(options.spec, options.header);
  printWarnings(spec);
  const checks = (await Promise.all(contracts.map((contract) => checksOf(contract, spec)))).flat();
  const report = checkReport(checks, options);
  printCheck(report, options);
  if (!report.compatible) process.exitCode = 1;
}
