import type { Json } from '../../contracts/json.js';

export const eventNames = [
  'contract_published',
  'contract_content_changed',
  'contract_requiring_verification_published',
  'provider_verification_published',
  'provider_verification_succeeded',
  'provider_verification_failed',
  'breaking_change_published',
] as const;

export type EventName = (typeof eventNames)[number];

/** Each is written `${pactbroker.NAME}`. */
export const placeholderNames = [
  'eventName',
  'pactUrl',
  'verificationResultUrl',
  'buildUrl',
  'consumerName',
  'consumerVersionNumber',
  'consumerVersionBranch',
  'consumerVersionTags',
  'consumerLabels',
  'providerName',
  'providerVersionNumber',
  'providerVersionBranch',
  'providerVersionTags',
  'providerVersionDescriptions',
  'providerLabels',
  'currentlyDeployedProviderVersionNumber',
  'githubVerificationStatus',
  'gitlabVerificationStatus',
  'bitbucketVerificationStatus',
  'azureDevOpsVerificationStatus',
  'breakingChanges',
  'consumerVersionEnvironments',
] as const;

/** One that has no value stands for empty text. */
export type Placeholders = Readonly<Partial<Record<(typeof placeholderNames)[number], string>>>;

/** What a webhook sends, with its placeholders still in it. */
export interface RequestTemplate {
  readonly method: string;
  readonly url: string;
  /** Names are in lower case. */
  readonly headers: Readonly<Record<string, string>>;
  /** Text is sent as it is, and anything else as JSON. */
  readonly body?: Json;
  readonly username?: string;
  readonly password?: string;
}
