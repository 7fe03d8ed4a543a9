import { checkAccessSettings } from './access/check-settings.js';
import { checkedRules } from './access/oidc-rules.js';
import { openDatabase } from './db/open.js';
import { createApp } from './http/app.js';
import { listen, type Listener } from './http/server.js';
import { openLog } from './observability/log.js';
import { Metrics } from './observability/metrics.js';
import { routes } from './routes.js';
import { checkRanges, refuseUnknownOptions } from './settings/check-options.js';
import { defaultSettings, type Settings } from './settings/settings.js';
import { Analyst } from './specs/analyst.js';
import { Outbox } from './webhooks/outbox.js';
import { pageRoutes } from './ui/page-routes.js';

export type BrokerOptions = Partial<Settings>;

export interface RunningBroker {
  /** Where it listens, without a closing slash. */
  readonly url: string;
  /** Finishes the requests in flight, and then lets go of the port and the database. */
  readonly close: () => Promise<void>;
}

export function startBroker(options: BrokerOptions = {}): Promise<RunningBroker> {
  return start(options, { sendsWebhooks: true });
}

/** A command that opens a database for a moment lacks the real broker's settings, so it must leave its webhooks alone. */
export async function start(
  options: BrokerOptions,
  { sendsWebhooks }: { sendsWebhooks: boolean },
): Promise<RunningBroker> {
  const settings = settingsOf(options);
  const database = await openDatabase(settings.databaseUrl, settings.databaseMaxConnections);
  const { log, close: closeLog } = openLog(settings);
  const analyst = new Analyst(database.db, settings);
  const outbox = new Outbox({ db: database.db, analyst, settings, log });
  const metrics = new Metrics(database, analyst.workers);
  let listener: Listener | undefined;
  let closing: Promise<void> | undefined;

  async function close(): Promise<void> {
    await listener?.stop();
    await outbox.close();
    await analyst.close();
    await database.db.destroy();
    closeLog();
  }

  try {
    const parts = { settings, database, log, metrics, analyst, outbox, announce: outbox.announce };
    if (sendsWebhooks) await outbox.start();
    listener = await listen(createApp(parts, routes, pageRoutes), settings);
    return { url: listener.url, close: () => (closing ??= close()) };
  } catch (error) {
    await close();
    throw error;
  }
}

function settingsOf(options: BrokerOptions): Settings {
  const given = Object.entries<unknown>(options).filter(([, value]) => value !== undefined);
  refuseUnknownOptions(Object.keys(options));
  const settings: Settings = { ...defaultSettings, ...Object.fromEntries(given) };
  checkRanges(settings);
  checkAccessSettings(settings);
  return { ...settings, oidcRules: checkedRules(settings.oidcRules) };
}
