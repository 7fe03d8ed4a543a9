import type { Command } from 'commander';
import type { JsonObject } from '../contracts/json.js';
import { addBrokerOptions, type BrokerOptions } from './broker-options.js';
import { outputOption, type OutputOptions } from './options.js';

export interface EnvironmentOptions extends BrokerOptions, OutputOptions {
  readonly name?: string;
  readonly displayName?: string;
  readonly production?: boolean;
  readonly contactName?: string;
  readonly contactEmailAddress?: string;
}

export function addEnvironmentOptions(command: Command): Command {
  command
    .option('--display-name <name>', 'the name that pages show')
    .option('--production', 'it is a production environment')
    .option('--no-production', 'it is not a production environment')
    .option('--contact-name <name>', 'the team or person who looks after it')
    .option('--contact-email-address <address>', 'their email address')
    .addOption(outputOption());
  return addBrokerOptions(command);
}

/** Only the fields that the flags name. */
export function environmentFields(options: EnvironmentOptions): JsonObject {
  const { name, displayName, production, contactName, contactEmailAddress: emailAddress } = options;
  const contact = { name: contactName || 'unknown', details: emailAddress ? { emailAddress } : undefined };
  const fields = { name, displayName, production, contacts: contactName || emailAddress ? [contact] : undefined };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}
