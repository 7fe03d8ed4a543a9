import type { CommandDefinition } from '../command.js';
import { examples } from '../options.js';
import { addWebhookOptions, saveWebhook } from '../webhook-options.js';

export const definition: CommandDefinition = {
  errorExitCode: 1,
  define(command) {
    addWebhookOptions(command);
    command
      .description("Create a webhook. Its request is described with curl's flags.")
      .addHelpText(
        'after',
        examples(
          "troth create-webhook https://ci.example.org/builds -X POST -H 'Content-Type: application/json' -d @build.json --provider orders --contract-requiring-verification-published",
        ),
      )
      .action((url: string) => saveWebhook(command, url, 'POST', '/webhooks'));
  },
};
