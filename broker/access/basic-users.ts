import { createHash, timingSafeEqual } from 'node:crypto';
import type { Settings } from '../settings/settings.js';
import type { Actor } from './actor.js';

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Gives the function that finds the user of a `username:password`, in a time that tells nothing of either. */
export function basicUsers(settings: Settings): (login: string) => Actor | undefined {
  const configured = [
    { name: settings.basicAuthUsername, password: settings.basicAuthPassword, role: 'admin' },
    { name: settings.basicAuthReadOnlyUsername, password: settings.basicAuthReadOnlyPassword, role: 'read' },
  ] as const;
  const users = configured.flatMap(({ name, password, role }) =>
    name && password ? { actor: { name, role }, digest: digest(`${name}:${password}`) } : [],
  );
  return (login) => {
    const given = digest(login);
    return users.find((user) => timingSafeEqual(user.digest, given))?.actor;
  };
}
