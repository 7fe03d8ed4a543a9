import type { CommandDefinition } from '../command.js';
import { examples, filled } from '../options.js';
import { headerOption, printWarnings, reportOption, type HeaderOptions, type ReportOptions } from '../specs/options.js';

export const definition: CommandDefinition = {
  errorExitCode: 2,
  define(command) {
    command
      .description('List the changes between two OpenAPI documents or two GraphQL schemas. Exits 1 if one is breaking.')
      .argument('<old>', 'the spec that consumers know: a file, a folder or a GraphQL endpoint', filled)
      .argument('<new>', 'the spec that is to replace it', filled)
      .addOption(headerOption())
      .addOption(reportOption())
      .addHelpText(
        'after',
        examples(
          'troth diff released/openapi.yaml openapi.yaml',
          'troth diff <(git show main:schema.graphql) schema.graphql --output markdown',
        ),
      )
      .action(diff);
  },
};

async function diff(oldPlace: string, newPlace: string, options: HeaderOptions & ReportOptions): Promise<void> {
  const { loadSpec } = await import('../../client/spec-files.js');
  const { changesBetween } = await import('../../contracts/analysis/changes.js');
  const { diffReport } = await import('../../contracts/analysis/reports.js');
  const { printDiff } = await import('../specs/print-diff.js');
  const [before, after] = [await loadSpec(oldPlace, options.header), await loadSpec(newPlace, options.header)];
  printWarnings(after);
  const report = diffReport(await changesBetween(before, after, new Date().toISOString().slice(0, 10)));
  printDiff(report, options);
  if (report.breaking) process.exitCode = 1;
}
