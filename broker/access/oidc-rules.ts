import { InputError } from '../../contracts/input-error.js';
import { Problem } from '../http/problem.js';
import { aName, anObject, BodySchema } from '../http/schema.js';
import { roles, type Role } from './actor.js';
import { isLoopback } from './loopback.js';

/** Lets in the OpenID Connect tokens that a CI system gives to some of its jobs. */
export interface OidcRule {
  readonly issuer: string;
  readonly audience: string;
  /** Each must match. A `*` stands for any run of characters. */
  readonly claims: Readonly<Record<string, string>>;
  readonly role: Role;
  readonly pacticipants?: readonly string[];
}

const schema = new BodySchema<OidcRule>({
  ...anObject(
    {
      issuer: aName,
      audience: aName,
      claims: { type: 'object', additionalProperties: { type: 'string' } },
      role: { enum: roles },
      pacticipants: { type: 'array', items: aName, minItems: 1 },
    },
    ['issuer', 'audience', 'claims', 'role'],
  ),
  additionalProperties: false,
});

export function checkedRules(value: unknown): OidcRule[] {
  if (!Array.isArray(value)) throw new InputError('TROTH_OIDC_RULES must be a JSON list of rules. See docs/access.md.');
  return value.map((each, index) => {
    try {
      return checkedRule(each);
    } catch (error) {
      if (!(error instanceof Problem || error instanceof InputError)) throw error;
      throw new InputError(`Rule ${index + 1} of TROTH_OIDC_RULES cannot be used: ${error.message}`);
    }
  });
}

function checkedRule(value: unknown): OidcRule {
  const rule = schema.check(value);
  if (!isSecure(rule.issuer)) throw new InputError('issuer must be an https URL.');
  // A public CI system gives anyone a token for any audience.
  if (Object.values(rule.claims).every((pattern) => /^\**$/.test(pattern))) {
    throw new InputError("claims must narrow who gets in, or all of the issuer's users would. Name your organisation.");
  }
  return rule;
}

/** Whether keys from this URL are safe from others on the network. */
export function isSecure(url: string): boolean {
  if (!URL.canParse(url)) return false;
  const { protocol, hostname } = new URL(url);
  return protocol === 'https:' || (protocol === 'http:' && isLoopback(hostname));
}

/** A claim that is a list matches if one of its items does. */
export function claimsMatch({ claims }: OidcRule, payload: Readonly<Record<string, unknown>>): boolean {
  return Object.entries(claims).every(([name, pattern]) =>
    [payload[name]]
      .flat()
      .some((value) => ['string', 'number', 'boolean'].includes(typeof value) && fits(pattern, String(value))),
  );
}

function fits(pattern: string, text: string): boolean {
  const literals = pattern.split('*').map((literal) => literal.replace(/[\\^$.+?()[\]{}|]/g, '\\$&'));
  return new RegExp(`^${literals.join('.*')}$`, 's').test(text);
}
