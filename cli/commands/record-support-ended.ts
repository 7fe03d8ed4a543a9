import { brokerFrom } from '../broker-options.js';
import type { CommandDefinition } from '../command.js';
import { addDeploymentOptions, type ReleaseOptions } from '../deployment-options.js';
import { examples } from '../options.js';
import { printReply } from '../print-reply.js';

export const definition: CommandDefinition = {
  errorExitCode: 1,
  define(command) {
    addDeploymentOptions(command, { version: true });
    command
      .description('Record that a released version no longer has to work.')
      .addHelpText(
        'after',
        examples('troth record-support-ended --pacticipant ios-app --version 7.2.0 --environment production'),
      )
      .action(async (options: ReleaseOptions) => {
        const { pacticipant, version, environment } = options;
        const ended = await brokerFrom(options).recordSupportEnded({ pacticipant, version, environment });
        printReply(
          options,
          ended,
          [`Recorded the end of support for ${pacticipant} ${version} in ${environment}.`],
          'green',
        );
      });
  },
};
