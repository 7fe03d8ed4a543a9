import { detectBuildUrl, detectCommit } from '../client/detect-version.js';
import { InputError } from '../contracts/input-error.js';
import { requireBranch, tagsFrom, type TagOptions } from './tag-options.js';

export interface VersionOptions extends TagOptions {
  readonly branch?: string;
  readonly buildUrl?: string;
  readonly autoDetectVersionProperties?: boolean;
}

/** The version that something is published for. `flag` is the one that gives its number. */
export function versionFrom(
  given: string | undefined,
  flag: string,
  options: VersionOptions,
): { version: string; branch?: string; buildUrl?: string; tags: string[] } {
  const detects = options.autoDetectVersionProperties === true;
  const version = given?.trim() || (detects ? detectCommit() : undefined);
  if (version === undefined) {
    const cause = detects ? 'Neither the CI system nor git names the commit being built' : 'The version is not named';
    throw new InputError(`${cause}. Give it with ${flag}.`);
  }
  return {
    version,
    branch: options.branch ?? (detects ? requireBranch('--branch') : undefined),
    buildUrl: options.buildUrl?.trim() || (detects ? detectBuildUrl() : undefined),
    tags: tagsFrom(options),
  };
}
