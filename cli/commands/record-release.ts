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
      .description(
        'Record that a version is released to an environment. Releases add up, as those of a mobile app do, until their support ends.',
      )
      .addHelpText(
        'after',
        examples('troth record-release --pacticipant ios-app --version 7.2.0 --environment production'),
      )
      .action(async (options: ReleaseOptions) => {
        const { pacticipant, version, environment } = options;
        const reply = await brokerFrom(options).recordRelease({ pacticipant, version, environment });
        printReply(options, reply, [`Recorded release of ${pacticipant} ${version} to ${environment}.`], 'green');
      });
  },
};
