import { InvalidArgumentError } from 'commander';
import type { CommandDefinition } from '../command.js';
import { examples, filled } from '../options.js';
import { print, printAside } from '../terminal.js';

interface Options {
  readonly port?: number;
  readonly host?: string;
  readonly databaseUrl?: string;
  readonly allowAnonymous?: boolean;
}

export const definition: CommandDefinition = {
  errorExitCode: 2,
  define(command) {
    command
      .description('Run the broker. Its other settings are environment variables: see docs/running.md.')
      .option('--port <number>', 'the port, or 0 for any free one (default: 9292, env: PACT_BROKER_PORT)', portNumber)
      .option('--host <address>', 'the address to listen on (default: 127.0.0.1, env: TROTH_HOST)', filled)
      .option(
        '--database-url <url>',
        'sqlite:FILE or postgres://… (default: sqlite:troth.sqlite, env: PACT_BROKER_DATABASE_URL)',
        filled,
      )
      .option(
        '--allow-anonymous',
        'listen beyond loopback without credentials, with every caller an admin (env: TROTH_ALLOW_ANONYMOUS)',
      )
      .addHelpText(
        'after',
        examples('troth serve', 'troth serve --port 8080 --database-url postgres://troth@localhost/troth'),
      )
      .action(serve);
  },
};

function portNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 65_536) return Number(text);
  throw new InvalidArgumentError('A port is a whole number from 0 to 65535.');
}

async function serve(options: Options): Promise<void> {
  const { settingsFromEnvironment } = await import('../../broker/settings/from-environment.js');
  const { startBroker } = await import('../../broker/start.js');
  const { settings, warnings } = settingsFromEnvironment(process.env);
  for (const warning of warnings) printAside(`Warning: ${warning}`, 'yellow');
  // A log on a full disk loses lines, and must not take the broker with it.
  process.stdout.removeAllListeners('error').on('error', () => undefined);
  const broker = await startBroker({ ...settings, ...options });
  const stopped = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  print(`Troth is listening on ${broker.url}`);
  await stopped;
  await broker.close();
  // Lines that nothing reads would keep the process alive.
  setTimeout(() => process.exit(), 1000).unref();
}
