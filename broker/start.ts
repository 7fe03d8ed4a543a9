import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { pino } from 'pino';
import { codeOf, InputError, messageOf } from '../contracts/input-error.js';
import { openDatabase } from './db/open.js';
import { createApp } from './http/app.js';
import { routes } from './routes.js';
import { defaultSettings, type Settings } from './settings/settings.js';
import { Analyst } from './specs/analyst.js';

export type BrokerOptions = Partial<Settings>;

export interface RunningBroker {
  /** Where it listens, without a closing slash. */
  readonly url: string;
  /** Finishes the requests in flight, and then lets go of the port and the database. */
  readonly close: () => Promise<void>;
}

export async function startBroker(options: BrokerOptions = {}): Promise<RunningBroker> {
  const given = Object.entries<unknown>(options).filter(([, value]) => value !== undefined);
  const settings: Settings = { ...defaultSettings, ...Object.fromEntries(given) };
  const log = pino({ level: settings.logLevel });
  const database = await openDatabase(settings.databaseUrl, settings.databaseMaxConnections);
  const analyst = new Analyst(database.db, settings);
  // A plan for hundreds of services is a long URL.
  const server = createServer({ maxHeaderSize: 256 * 1024 });

  async function close(): Promise<void> {
    if (server.listening) await new Promise((resolve) => server.close(resolve));
    await analyst.close();
    await database.db.destroy();
  }

  try {
    server.on(
      'request',
      createApp({ settings, database, log, analyst, announce: () => Promise.resolve() }, routes, []),
    );
    return { url: await listen(server, settings), close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function listen(server: Server, { host, port }: Settings): Promise<string> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw new InputError(
      codeOf(error) === 'EADDRINUSE'
        ? `Port ${port} is in use on ${host}. Stop what is listening there, or choose another with --port.`
        : `Cannot listen on ${host}, port ${port} (${messageOf(error)}). Check --host and --port.`,
    );
  }
  const address = server.address();
  const shown = ['0.0.0.0', '::'].includes(host) ? '127.0.0.1' : host;
  return `http://${shown.includes(':') ? `[${shown}]` : shown}:${typeof address === 'object' && address ? address.port : port}`;
}
