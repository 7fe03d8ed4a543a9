import { Option, type Command } from 'commander';
import type { Release } from '../client/deployments.js';
import { addBrokerOptions, type BrokerOptions } from './broker-options.js';
import { filled, outputOption, type OutputOptions } from './options.js';

export type ReleaseOptions = Release & BrokerOptions & OutputOptions;

export interface InstanceOptions {
  readonly applicationInstance?: string;
  readonly target?: string;
}

export function addDeploymentOptions(command: Command, takes: { version?: true; instance?: true }): Command {
  command.requiredOption('-a, --pacticipant <name>', "the application's name", filled);
  if (takes.version) command.requiredOption('-e, --version <version>', 'its version', filled);
  command.requiredOption('--environment <name>', "the environment's name", filled);
  if (takes.instance) {
    command
      .option('--application-instance <name>', 'which copy it is, where several run side by side in the environment')
      .addOption(new Option('--target <name>', 'the older name of --application-instance').hideHelp());
  }
  return addBrokerOptions(command.addOption(outputOption()));
}

/** To a Pact Broker a blank instance is no instance, and pipeline templates rely on that. */
export function instanceFrom({ applicationInstance, target }: InstanceOptions): string | undefined {
  return [applicationInstance, target].find((name) => name?.trim());
}

export const onInstance = (instance: string | undefined): string =>
  instance === undefined ? '' : ` (application instance ${instance})`;
