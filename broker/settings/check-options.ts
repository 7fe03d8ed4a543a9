import { InputError } from '../../contracts/input-error.js';
import { hintFor } from '../http/nearest.js';
import { defaultSettings, type Settings } from './settings.js';

const DAY = 24 * 60 * 60;

/** A body is read into one string, and V8's longest is just under 512 MB. */
const ranges = [
  ['port', 'PACT_BROKER_PORT', 0, 65_535],
  ['databaseMaxConnections', 'PACT_BROKER_DATABASE_MAX_CONNECTIONS', 1, 10_000],
  ['maxBodyMegabytes', 'TROTH_MAX_BODY_MEGABYTES', 0.001, 500],
  ['requestSeconds', 'TROTH_REQUEST_SECONDS', 0.001, DAY],
  ['requestsPerSecond', 'TROTH_REQUESTS_PER_SECOND', 1, 1e9],
  ['shutdownSeconds', 'TROTH_SHUTDOWN_SECONDS', 0, DAY],
  ['webhookTimeoutSeconds', 'TROTH_WEBHOOK_TIMEOUT_SECONDS', 0.001, 3600],
  ['analysisSeconds', 'TROTH_ANALYSIS_SECONDS', 0.001, DAY],
  ['analysisMegabytes', 'TROTH_ANALYSIS_MEGABYTES', 1, 1e6],
] as const;

/** A limit of 0 would refuse every request, where its author most likely meant no limit. */
export function checkRanges(settings: Settings): void {
  for (const [key, name, least, most] of ranges) {
    if (settings[key] >= least && settings[key] <= most) continue;
    throw new InputError(`${name} must be from ${Math.ceil(least)} to ${most}, and is ${settings[key]}.`);
  }
}

/** A mistyped option for credentials would leave the broker open. */
export function refuseUnknownOptions(names: readonly string[]): void {
  const known = Object.keys(defaultSettings);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new InputError(`The broker has no option "${unknown}".${hintFor(unknown, known)}`);
}
