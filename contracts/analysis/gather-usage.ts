import type { Usage } from '../findings.js';

/** Turns what each interaction uses into who uses each thing. */
export function gatherUsage<User extends { readonly description: string }>(
  users: readonly User[],
  keysOf: (user: User) => readonly string[],
): Usage {
  const byKey = new Map<string, Set<string>>();
  for (const user of users) {
    for (const key of keysOf(user)) byKey.set(key, (byKey.get(key) ?? new Set<string>()).add(user.description));
  }
  return Object.fromEntries([...byKey].map(([key, descriptions]) => [key, [...descriptions]]));
}
