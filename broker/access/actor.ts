import { Problem } from '../http/problem.js';

/** Each may do all that the one before it may. */
export const roles = ['read', 'write', 'admin'] as const;

export type Role = (typeof roles)[number];

/** Who is making a request. */
export interface Actor {
  /** Recorded with deployments, approvals and deletions. Null for a caller without credentials. */
  readonly name: string | null;
  readonly role: Role;
  /** The only pacticipants that it may write for, if it is tied to some. */
  readonly pacticipants?: readonly string[];
}

/** Every caller of a broker that asks for no credentials. */
export const anyone: Actor = { name: null, role: 'admin' };

/** A caller without credentials, where the broker has some. */
export const stranger: Actor = { name: null, role: 'read' };

/** `deed` completes the sentence "… needs the admin role". */
export function demandRole(actor: Actor, role: Role, deed: string): void {
  if (roles.indexOf(actor.role) < roles.indexOf(role)) {
    throw new Problem(403, `${deed} needs the ${role} role, and these credentials have the ${actor.role} role.`);
  }
}

/** `owner` is the pacticipant that a request writes for, and undefined if it is for no single one. */
export function demandOwner({ pacticipants }: Actor, owner: string | undefined): void {
  if (pacticipants === undefined || (owner !== undefined && pacticipants.includes(owner))) return;
  const instead = owner === undefined ? 'needs credentials that are tied to no pacticipant' : `writes for ${owner}`;
  throw new Problem(
    403,
    `These credentials may write only for ${pacticipants.join(', ')}, and this request ${instead}.`,
  );
}

/** Browsers ask for a login only when the challenge is Basic. */
export function unauthorized(message: string): Problem {
  return new Problem(
    401,
    message,
    {},
    { 'www-authenticate': 'Basic realm="Troth", charset="UTF-8", Bearer realm="Troth"' },
  );
}
