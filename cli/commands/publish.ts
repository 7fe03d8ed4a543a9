import { listAt } from '../../client/reply-fields.js';
import type { Json } from '../../contracts/json.js';
import { addBrokerOptions, brokerFrom, type BrokerOptions } from '../broker-options.js';
import type { CommandDefinition } from '../command.js';
import { examples, outputOption, trimmed, type OutputOptions } from '../options.js';
import { printNotice } from '../print-reply.js';
import { failureAsJson, reportFailure } from '../run-command.js';
import { addTagOptions } from '../tag-options.js';
import { print, printAside, printJson } from '../terminal.js';
import { versionFrom, type VersionOptions } from '../version-options.js';

interface Options extends BrokerOptions, OutputOptions, VersionOptions {
  readonly consumerAppVersion?: string;
  readonly merge?: boolean;
}

export const definition: CommandDefinition = {
  errorExitCode: 1,
  define(command) {
    command
      .argument('<paths...>', 'pact files, folders of them, or glob patterns')
      .option('-a, --consumer-app-version <version>', "the consumer's version, such as its commit")
      .option('-h, --branch <branch>', 'the branch that it was built from', trimmed)
      .option('--build-url <url>', 'the page of the build')
      .option(
        '-r, --auto-detect-version-properties',
        'take the version, branch and build URL from the CI system or git, where not given',
      );
    addTagOptions(command)
      .option('--merge', 'add to the pacts that this version already has, for tests that run on several machines')
      .addOption(outputOption());
    addBrokerOptions(command);
    command
      .description(
        'Publish the pacts of a consumer version. Files for the same consumer and provider are joined into one pact.',
      )
      .addHelpText(
        'after',
        examples(
          'troth publish pacts --consumer-app-version 1.4.2 --branch main',
          'troth publish pacts --auto-detect-version-properties',
        ),
      )
      .action(publish);
  },
};

async function publish(paths: string[], options: Options): Promise<void> {
  const version = versionFrom(options.consumerAppVersion, '--consumer-app-version', options);
  const publication = { paths, ...version, merge: options.merge };
  const broker = brokerFrom(options);
  const { preparePublication, sendPublication } = await import('../../client/pact-publication.js');
  const replies: unknown[] = [];
  // One consumer's refusal does not hold back the pacts of the others.
  for (const body of await preparePublication(publication, (line) => printAside(line, 'yellow'))) {
    try {
      const reply = await sendPublication(broker, body);
      replies.push(reply);
      if (options.output !== 'json') printOutcome(reply);
    } catch (error) {
      replies.push(failureAsJson(error));
      reportFailure(error, 1);
    }
  }
  if (options.output === 'json') printJson(replies);
}

function printOutcome(reply: Json): void {
  const notices = listAt(reply, 'notices');
  for (const notice of notices) printNotice(notice);
  if (notices.length === 0) print('Published the pacts.', 'green');
}
