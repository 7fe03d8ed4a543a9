import type { Writable } from 'node:stream';
import type { OidcRule } from '../access/oidc-rules.js';
import { defaultWebhookSettings, type WebhookSettings } from '../webhooks/settings.js';

export type LogLevel = 'debug' | 'info' | 'warn' | 'error' | 'fatal' | 'silent';

export interface Settings extends WebhookSettings {
  /** 0 picks a free one. */
  readonly port: number;
  readonly host: string;
  /** `sqlite:FILE` or `postgres://…`. */
  readonly databaseUrl: string;
  readonly databaseMaxConnections: number;
  /** The addresses that clients use. Links start with the one that a request came to, or else with the first. */
  readonly baseUrls: readonly string[];
  /** Whether `X-Forwarded-*` headers are believed. */
  readonly trustProxy: boolean;
  readonly logLevel: LogLevel;
  /** Where log lines go. Standard output unless set. */
  readonly logStream?: Writable;

  /** The admin. With this user or an OIDC rule, the broker asks for credentials. */
  readonly basicAuthUsername?: string;
  readonly basicAuthPassword?: string;
  readonly basicAuthReadOnlyUsername?: string;
  readonly basicAuthReadOnlyPassword?: string;
  readonly oidcRules: readonly OidcRule[];
  readonly allowPublicRead: boolean;
  readonly publicBadges: boolean;
  /** Whether a broker without credentials may listen on more than loopback. */
  readonly allowAnonymous: boolean;

  /** The first of these that a pacticipant publishes to becomes its main branch. */
  readonly mainBranchCandidates: readonly string[];
  readonly autoDetectMainBranch: boolean;
  /** Whether a tag that is named like an environment records a deployment there. */
  readonly createDeployedVersionsForTags: boolean;
  /** Whether the first tag of a new version that has no branch becomes its branch. */
  readonly useFirstTagAsBranch: boolean;
  readonly useFirstTagAsBranchSeconds: number;

  readonly maxBodyMegabytes: number;
  readonly requestSeconds: number;
  /** From one address to one process. */
  readonly requestsPerSecond: number;
  /** How long closing waits for the requests in flight. */
  readonly shutdownSeconds: number;
  /** The limits of one diff or static check. */
  readonly analysisSeconds: number;
  readonly analysisMegabytes: number;
}

/** Has every setting, even those with no default. */
export const defaultSettings: Settings & Record<keyof Settings, unknown> = {
  port: 9292,
  host: '127.0.0.1',
  databaseUrl: 'sqlite:troth.sqlite',
  databaseMaxConnections: 10,
  baseUrls: [],
  trustProxy: false,
  logLevel: 'info',
  logStream: undefined,

  basicAuthUsername: undefined,
  basicAuthPassword: undefined,
  basicAuthReadOnlyUsername: undefined,
  basicAuthReadOnlyPassword: undefined,
  oidcRules: [],
  allowPublicRead: false,
  publicBadges: false,
  allowAnonymous: false,

  mainBranchCandidates: ['develop', 'main', 'master'],
  autoDetectMainBranch: true,
  createDeployedVersionsForTags: true,
  useFirstTagAsBranch: true,
  useFirstTagAsBranchSeconds: 10,
  ...defaultWebhookSettings,
  webhookSecret: undefined,

  maxBodyMegabytes: 100,
  requestSeconds: 180,
  requestsPerSecond: 20_000,
  shutdownSeconds: 25,
  analysisSeconds: 60,
  analysisMegabytes: 2048,
};
