import { InputError } from '../../contracts/input-error.js';
import type { Settings } from '../settings/settings.js';
import { isLoopback } from './loopback.js';

const WRITER = 'PACT_BROKER_BASIC_AUTH';
const READER = 'PACT_BROKER_BASIC_AUTH_READ_ONLY';

export const setWriter = `Set ${WRITER}_USERNAME and ${WRITER}_PASSWORD`;

export function asksForCredentials({ basicAuthUsername, oidcRules }: Settings): boolean {
  return basicAuthUsername !== undefined || oidcRules.length > 0;
}

/** Stops a broker that would be more open than its settings suggest. */
export function checkAccessSettings(settings: Settings): void {
  const { basicAuthReadOnlyUsername: reader, basicAuthReadOnlyPassword: readerPassword, host } = settings;
  checkUser(WRITER, settings.basicAuthUsername, settings.basicAuthPassword);
  checkUser(READER, reader, readerPassword);
  if (reader !== undefined && readerPassword === settings.basicAuthPassword) {
    throw new InputError(`${READER}_PASSWORD is the same as ${WRITER}_PASSWORD, so readers could write. Change one.`);
  }
  if (asksForCredentials(settings)) return;
  if (reader !== undefined || settings.allowPublicRead) {
    const name = reader === undefined ? 'PACT_BROKER_ALLOW_PUBLIC_READ' : `${READER}_USERNAME`;
    throw new InputError(`${name} is set, but there are no credentials for writing. ${setWriter} too.`);
  }
  if (!isLoopback(host) && !settings.allowAnonymous) {
    throw new InputError(
      `On ${host} and without credentials, anyone on the network could change or delete everything. ` +
        `${setWriter}, or give --allow-anonymous if something else keeps strangers out.`,
    );
  }
}

function checkUser(prefix: string, username: string | undefined, password: string | undefined): void {
  if (username === undefined && password === undefined) return;
  if (!username || !password) {
    const missing = username ? 'PASSWORD' : 'USERNAME';
    throw new InputError(
      `${prefix}_${missing} is empty or not set. Set both the username and the password, or neither.`,
    );
  }
  // RFC 7617, section 2.
  if (username.includes(':')) throw new InputError(`${prefix}_USERNAME holds a colon, which basic auth cannot send.`);
}
