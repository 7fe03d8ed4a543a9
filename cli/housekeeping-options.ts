import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { Option, type Command } from 'commander';
import { BrokerClient } from '../client/broker-client.js';
import { InputError } from '../contracts/input-error.js';
import { addBrokerOptions, brokerFrom, type BrokerOptions } from './broker-options.js';
import { filled, outputOption, type OutputOptions } from './options.js';

export interface HousekeepingOptions extends BrokerOptions, OutputOptions {
  readonly databaseUrl?: string;
}

/** The flags of a command that works on a running broker, or straight on its database. */
export function addHousekeepingOptions(command: Command): void {
  const database = new Option('--database-url <url>', 'work on this database, in place of a running broker');
  command.addOption(database.argParser(filled)).addOption(outputOption());
  addBrokerOptions(command).hook('preAction', () => {
    if (['databaseUrl', 'brokerBaseUrl'].every((name) => command.getOptionValueSource(name) === 'cli'))
      throw new InputError('Give --broker-base-url or --database-url, not both.');
  });
}

/** With `--database-url`, the broker is one in this process that lasts as long as `work`. */
export async function withBroker<Result>(
  options: HousekeepingOptions,
  database: 'existing' | 'new or existing',
  work: (broker: BrokerClient) => Promise<Result>,
): Promise<Result> {
  const { databaseUrl } = options;
  if (databaseUrl === undefined) return work(brokerFrom(options));
  const file = /^sqlite3?:(?:\/\/)?(.+)$/i.exec(databaseUrl)?.[1];
  if (database === 'existing' && file !== undefined && !existsSync(file))
    throw new InputError(`There is no database at ${file}. Check --database-url.`);
  const { start } = await import('../broker/start.js');
  // Other users of this machine can reach the port, and no proxy can.
  const [username, password] = ['troth', randomUUID()];
  const broker = await start(
    { databaseUrl, port: 0, logLevel: 'silent', basicAuthUsername: username, basicAuthPassword: password },
    { sendsWebhooks: false },
  );
  const { env } = process;
  env.no_proxy = [new URL(broker.url).host, env.no_proxy || env.NO_PROXY].join();
  return work(new BrokerClient({ baseUrl: broker.url, username, password })).finally(broker.close);
}
