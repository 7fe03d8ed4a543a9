import { versionOf } from '../../client/deployments.js';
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
    addDeploymentOptions(command, { instance: true });
    command
      .description(
        'Record that an application has left an environment for good. A version that another replaces needs only record-deployment.',
      )
      .addHelpText(
        'after',
        examples('troth record-undeployment --pacticipant orders --environment production --application-instance blue'),
      )
      .action(async (options: Omit<ReleaseOptions, 'version'> & InstanceOptions) => {
        const { pacticipant, environment } = options;
        const applicationInstance = instanceFrom(options);
        const ended = await brokerFrom(options).recordUndeployment({ pacticipant, environment, applicationInstance });
        const lines = ended.map(
          (each) =>
            `Recorded undeployment of ${pacticipant} ${versionOf(each)} from ${environment}${onInstance(applicationInstance)}.`,
        );
        printReply(options, ended, lines, 'green');
      });
  },
};
