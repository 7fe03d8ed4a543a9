import type { Command } from 'commander';
import { oddReply } from '../../client/broker-error.js';
import { listAt, valueAt } from '../../client/reply-fields.js';
import type { Json } from '../../contracts/json.js';
import { addBrokerOptions, brokerFrom, type BrokerOptions } from '../broker-options.js';
import { outputOption, trimmed, type OutputOptions } from '../options.js';
import { printNotice } from '../print-reply.js';
import { addTagOptions } from '../tag-options.js';
import { print } from '../terminal.js';
import { versionFrom, type VersionOptions } from '../version-options.js';

export type PublicationOptions = BrokerOptions & OutputOptions & VersionOptions;

export function addPublicationOptions(command: Command): Command {
  command
    .option('--branch <branch>', 'the branch that it was built from', trimmed)
    .option('--build-url <url>', 'the page of the build')
    .option(
      '-r, --auto-detect-version-properties',
      'fill in the version, branch and build URL from the CI system or git',
    );
  return addBrokerOptions(addTagOptions(command).addOption(outputOption()));
}

/** The fields by which both publishing routes know a version. `flag` is the one that gives its number. */
export function versionFields(
  given: string | undefined,
  flag: string,
  options: PublicationOptions,
): Record<string, Json | undefined> {
  const { version, ...properties } = versionFrom(given, flag, options);
  return { pacticipantVersionNumber: version, ...properties };
}

/** Sends it, and prints the broker's notices unless JSON is wanted. The same content may be published again. */
export async function publish(path: string, json: unknown, options: PublicationOptions): Promise<Json> {
  const broker = brokerFrom(options);
  const reply = await broker.request('POST', path, { json, repeatable: true });
  if ((valueAt(reply, 'notices') ?? valueAt(reply, '_links')) === undefined) {
    throw oddReply(broker.baseUrl, 'record of the publication');
  }
  if (options.output === 'json') return reply;
  for (const notice of listAt(reply, 'notices')) printNotice(notice);
  if (listAt(reply, 'notices').length === 0) print('Published.', 'green');
  return reply;
}
