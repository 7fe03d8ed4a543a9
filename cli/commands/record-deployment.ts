import { brokerFrom } from '../broker-options.js';
import type { CommandDefinition } from '../command.js';
import {
  addDeploymentOptions,
  instanceFrom,
  onInstance,
  type InstanceOptions,
  type ReleaseOptions,
} from '../deployment-options.js';
import { examples } from '../options.js';
import { printReply } from '../print-reply.js';

export const definition: CommandDefinition = {
  errorExitCode: 1,
  define(command) {
    addDeploymentOptions(command, { version: true, instance: true });
    command
      .description(
        'Record that a version is now deployed to an environment. It replaces the one before it on the same application instance.',
      )
      .addHelpText(
        'after',
        examples(
          'troth record-deployment --pacticipant orders --version 2.0.0 --environment production',
          'troth record-deployment -a orders -e 2.0.0 --environment production --application-instance blue',
        ),
      )
      .action(async (options: ReleaseOptions & InstanceOptions) => {
        const { pacticipant, version, environment } = options;
        const applicationInstance = instanceFrom(options);
        const reply = await brokerFrom(options).recordDeployment({
          pacticipant,
          version,
          environment,
          applicationInstance,
        });
        printReply(
          options,
          reply,
          [`Recorded deployment of ${pacticipant} ${version} to ${environment}${onInstance(applicationInstance)}.`],
          'green',
        );
      });
  },
};
