import { InputError } from '../../contracts/input-error.js';
import { readPlainJson } from '../../contracts/read-json.js';
import { setWriter } from '../access/check-settings.js';
import { checkedRules } from '../access/oidc-rules.js';
import type { Settings } from './settings.js';
import type { Variables } from './variables.js';

export function accessVariables(read: Variables): Partial<Settings> {
  // A secret that is mounted from a file often keeps the file's last line break.
  const basic = (name: string): string | undefined =>
    read.text(`PACT_BROKER_BASIC_AUTH_${name}`)?.replace(/[\r\n]+$/, '');
  const rules = read.text('TROTH_OIDC_RULES');
  const settings = {
    basicAuthUsername: basic('USERNAME'),
    basicAuthPassword: basic('PASSWORD'),
    basicAuthReadOnlyUsername: basic('READ_ONLY_USERNAME'),
    basicAuthReadOnlyPassword: basic('READ_ONLY_PASSWORD'),
    oidcRules: rules === undefined ? undefined : checkedRules(readPlainJson(rules, 'TROTH_OIDC_RULES')),
    allowPublicRead: read.yesOrNo('PACT_BROKER_ALLOW_PUBLIC_READ'),
    publicBadges: read.yesOrNo('PACT_BROKER_ENABLE_PUBLIC_BADGE_ACCESS'),
    allowAnonymous: read.yesOrNo('TROTH_ALLOW_ANONYMOUS'),
  };
  // The heartbeat is always public, so only a wish to hide it earns the warning that it has no effect.
  if (read.yesOrNo('PACT_BROKER_PUBLIC_HEARTBEAT') === false) read.disregard('PACT_BROKER_PUBLIC_HEARTBEAT');

  const isEnabled = read.yesOrNo('PACT_BROKER_BASIC_AUTH_ENABLED');
  const hasUser = (settings.basicAuthUsername ?? settings.basicAuthPassword) !== undefined;
  if (isEnabled === true && !hasUser)
    throw new InputError(`PACT_BROKER_BASIC_AUTH_ENABLED is true, but there is no user. ${setWriter}.`);
  if (isEnabled === false && hasUser) {
    throw new InputError('PACT_BROKER_BASIC_AUTH_ENABLED is false, but a user is set. Remove the one or the other.');
  }
  return settings;
}
