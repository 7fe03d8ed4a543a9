import { Problem } from '../http/problem.js';

const roles = ['read', 'write', 'admin'] as const;

export type Role = (typeof roles)[number];

/** Who is making a request. */
export interface Actor {
  /** Recorded with deployments, approvals and deletions. Null when the broker asks for no credentials. */
  readonly name: string | null;
  readonly role: Role;
}

export const anyone: Actor = { name: null, role: 'admin' };

/** `deed` completes the sentence "… needs the admin role". */
export function demandRole(actor: Actor, role: Role, deed: string): void {
  if (roles.indexOf(actor.role) < roles.indexOf(role)) {
    throw new Problem(403, `${deed} needs the ${role} role, and these credentials have the ${actor.role} role.`);
  }
}
