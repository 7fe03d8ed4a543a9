import { brokerPath } from '../../client/broker-path.js';
import type { CommandDefinition } from '../command.js';
import { examples, trimmed } from '../options.js';
import { headerOption, type HeaderOptions } from '../specs/options.js';
import { addPublicationOptions, publish, versionFields, type PublicationOptions } from '../specs/publication.js';
import { printJson } from '../terminal.js';

interface Options extends PublicationOptions, HeaderOptions {
  readonly provider: string;
  readonly providerAppVersion?: string;
  readonly verificationSuccess?: boolean;
}

export const definition: CommandDefinition = {
  errorExitCode: 2,
  define(command) {
    command
      .description("Publish a provider version's OpenAPI document, its GraphQL schema, or one of each.")
      .argument('<paths...>', 'an OpenAPI document, SDL files, introspection JSON, a folder, or a GraphQL endpoint')
      .requiredOption('--provider <name>', "the provider's name", trimmed)
      .option('-a, --provider-app-version <version>', "the provider's version, such as its commit", trimmed)
      .option(
        '--verification-success',
        'tests have shown that this version follows its OpenAPI document, so it can prove a pact',
      )
      .addOption(headerOption());
    addPublicationOptions(command)
      .addHelpText(
        'after',
        examples(
          'troth publish-spec openapi.yaml --provider orders --provider-app-version 2.0.0 --verification-success',
          'troth publish-spec schema/ --provider catalog --auto-detect-version-properties',
          'troth publish-spec http://127.0.0.1:4000/graphql --provider catalog --provider-app-version 3.1.0',
        ),
      )
      .action(publishSpecs);
  },
};

async function publishSpecs(places: string[], options: Options): Promise<void> {
  const version = versionFields(options.providerAppVersion, '--provider-app-version', options);
  const path = brokerPath`/provider-contracts/provider/${options.provider}/publish`;
  const { loadSpecs } = await import('../../client/spec-files.js');
  const replies = [];
  for (const { spec, text, contentType } of await loadSpecs(places, options.header)) {
    const contract = {
      specification: spec.kind,
      contentType,
      content: Buffer.from(text).toString('base64'),
      selfVerificationResults: options.verificationSuccess ? { success: true } : undefined,
    };
    replies.push(await publish(path, { ...version, contract }, options));
  }
  if (options.output === 'json') printJson(replies);
}
