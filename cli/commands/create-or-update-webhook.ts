import { brokerPath } from '../../client/broker-path.js';
import type { CommandDefinition } from '../command.js';
import { examples, filled } from '../options.js';
import { addWebhookOptions, saveWebhook } from '../webhook-options.js';

export const definition: CommandDefinition = {
  errorExitCode: 1,
  define(command) {
    command.requiredOption('--uuid <uuid>', "the webhook's UUID; generate-uuid makes one", filled);
    addWebhookOptions(command);
    command
      .description("Create or replace the webhook with a given UUID. Its request is described with curl's flags.")
      .addHelpText(
        'after',
        examples(
          "troth create-or-update-webhook https://ci.example.org/builds -X POST -H 'Content-Type: application/json' -d @build.json --provider orders --contract-requiring-verification-published --uuid 6f1c2a0e-5b7d-4c39-9a41-0d8e3f2b7c55",
        ),
      )
      .action((url: string, { uuid }: { uuid: string }) =>
        saveWebhook(command, url, 'PUT', brokerPath`/webhooks/${uuid}`),
      );
  },
};
