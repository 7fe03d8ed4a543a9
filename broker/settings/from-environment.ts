import { InputError } from '../../contracts/input-error.js';
import { accessVariables } from './access-variables.js';
import { webhookSettingsFrom } from '../webhooks/settings.js';
import type { Settings } from './settings.js';
import { Variables } from './variables.js';

/** These are for the commands that call a broker, and are often set in the same shell. */
const clientVariables = /^PACT_BROKER_(USERNAME|PASSWORD|TOKEN|CAN_I_(DEPLOY|MERGE)_.*|DISABLE_SSL_VERIFICATION)$/;

export function settingsFromEnvironment(environment: Readonly<Record<string, string | undefined>>): {
  settings: Partial<Settings>;
  warnings: string[];
} {
  const read = new Variables(environment);
  const settings: Partial<Settings> = {
    port: read.count(read.text('PACT_BROKER_PORT_ENVIRONMENT_VARIABLE_NAME') ?? 'PACT_BROKER_PORT'),
    host: read.text('TROTH_HOST'),
    databaseUrl: databaseUrl(read),
    databaseMaxConnections: read.count('PACT_BROKER_DATABASE_MAX_CONNECTIONS'),
    baseUrls: [...(read.list('PACT_BROKER_BASE_URL') ?? []), ...(read.list('PACT_BROKER_BASE_URLS') ?? [])],
    trustProxy: read.yesOrNo('TROTH_TRUST_PROXY'),
    logLevel: read.choice('PACT_BROKER_LOG_LEVEL', ['debug', 'info', 'warn', 'error', 'fatal', 'silent']),
    ...accessVariables(read),

    mainBranchCandidates: read.list('PACT_BROKER_MAIN_BRANCH_CANDIDATES'),
    autoDetectMainBranch: read.yesOrNo('PACT_BROKER_AUTO_DETECT_MAIN_BRANCH'),
    createDeployedVersionsForTags: read.yesOrNo('PACT_BROKER_CREATE_DEPLOYED_VERSIONS_FOR_TAGS'),
    useFirstTagAsBranch: read.yesOrNo('PACT_BROKER_USE_FIRST_TAG_AS_BRANCH'),
    useFirstTagAsBranchSeconds: read.count('PACT_BROKER_USE_FIRST_TAG_AS_BRANCH_TIME_LIMIT'),
    ...webhookSettingsFrom(read),

    maxBodyMegabytes: read.count('TROTH_MAX_BODY_MEGABYTES'),
    requestSeconds: read.count('TROTH_REQUEST_SECONDS'),
    requestsPerSecond: read.count('TROTH_REQUESTS_PER_SECOND'),
    shutdownSeconds: read.count('TROTH_SHUTDOWN_SECONDS'),
    analysisSeconds: read.count('TROTH_ANALYSIS_SECONDS'),
    analysisMegabytes: read.count('TROTH_ANALYSIS_MEGABYTES'),
  };
  const warnings = read
    .unread('PACT_BROKER_', 'TROTH_')
    .filter((name) => !clientVariables.test(name))
    .map((name) => `${name} is set, but Troth does not support it. It has no effect.`);
  return { settings, warnings };
}

function databaseUrl(read: Variables): string | undefined {
  const url = read.text(read.text('PACT_BROKER_DATABASE_URL_ENVIRONMENT_VARIABLE_NAME') ?? 'PACT_BROKER_DATABASE_URL');
  const part = (name: string): string | undefined => read.text(`PACT_BROKER_DATABASE_${name}`);
  const [adapter, host, port, name, user, password, sslmode] = [
    ...['ADAPTER', 'HOST', 'PORT', 'NAME', 'USERNAME', 'PASSWORD', 'SSLMODE'].map(part),
  ];
  const secured = (base: string): string =>
    sslmode && base.startsWith('postgres') ? `${base}${base.includes('?') ? '&' : '?'}sslmode=${sslmode}` : base;
  if (url !== undefined) return secured(url);
  if ([adapter, host, port, name, user, password].every((value) => value === undefined)) return undefined;
  if (name === undefined)
    throw new InputError('PACT_BROKER_DATABASE_NAME must be set with the other parts of the database.');
  if (adapter === 'sqlite') return `sqlite:${name}`;
  const login = user === undefined ? '' : `${encodeURIComponent(user)}:${encodeURIComponent(password ?? '')}@`;
  const address = `${host ?? 'localhost'}${port === undefined ? '' : `:${port}`}`;
  return secured(`${adapter ?? 'postgres'}://${login}${address}/${encodeURIComponent(name)}`);
}
