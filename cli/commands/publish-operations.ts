import type { CommandDefinition } from '../command.js';
import { examples, trimmed } from '../options.js';
import { addPublicationOptions, publish, versionFields, type PublicationOptions } from '../specs/publication.js';
import { printJson } from '../terminal.js';

interface Options extends PublicationOptions {
  readonly consumer: string;
  readonly provider: string;
  readonly consumerAppVersion?: string;
}

export const definition: CommandDefinition = {
  errorExitCode: 2,
  define(command) {
    command
      .description('Publish the GraphQL operations that a consumer version sends to a provider.')
      .argument('<paths...>', '.graphql files, persisted-query manifests, or folders of them')
      .requiredOption('--consumer <name>', "the consumer's name", trimmed)
      .requiredOption('--provider <name>', "the provider's name", trimmed)
      .option('-a, --consumer-app-version <version>', "the consumer's version, such as its commit", trimmed);
    addPublicationOptions(command)
      .addHelpText(
        'after',
        examples(
          'troth publish-operations src/queries --consumer web --provider catalog --consumer-app-version 1.4.2 --branch main',
          'troth publish-operations persisted-query-manifest.json --consumer ios --provider catalog -r',
        ),
      )
      .action(publishOperations);
  },
};

async function publishOperations(paths: string[], options: Options): Promise<void> {
  const version = versionFields(options.consumerAppVersion, '--consumer-app-version', options);
  const { loadOperations } = await import('../../client/contract-files.js');
  const contract = {
    consumerName: options.consumer,
    providerName: options.provider,
    specification: 'graphql-operations',
    contentType: 'application/graphql',
    content: Buffer.from(await loadOperations(paths)).toString('base64'),
  };
  const body = { pacticipantName: options.consumer, ...version, contracts: [contract] };
  const reply = await publish('/contracts/publish', body, options);
  if (options.output === 'json') printJson(reply);
}
