import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';
import { readHostRule, type Address, type HostRule } from './allowlist.js';
import type { WebhookSettings } from './settings.js';

type Limits = Pick<WebhookSettings, 'webhookHosts' | 'webhookSchemes' | 'webhookMethods'>;

const hostList = 'PACT_BROKER_WEBHOOK_HOST_WHITELIST';

export const hostOf = (url: URL): string => url.hostname.replace(/^\[|\]$/g, '');

/** Says why a webhook may not go somewhere, or nothing if it may. It looks nothing up. */
export class TargetGuard {
  readonly #rules: readonly HostRule[];

  constructor(private readonly limits: Limits) {
    this.#rules = limits.webhookHosts.map(readHostRule);
  }

  /** What can be said before the host's name is resolved. */
  refusalOf(method: string, url: URL): string | undefined {
    const { webhookSchemes, webhookMethods } = this.limits;
    const [scheme, host] = [url.protocol.slice(0, -1), hostOf(url)];
    if (!webhookSchemes.some((each) => each.toLowerCase() === scheme))
      return `The scheme ${scheme} is not in PACT_BROKER_WEBHOOK_SCHEME_WHITELIST.`;
    if (!webhookMethods.some((each) => each.toUpperCase() === method))
      return `The method ${method} is not in PACT_BROKER_WEBHOOK_HTTP_METHOD_WHITELIST.`;
    if (isIP(host) !== 0) return this.refusalOfAddress(host, host);
    const mayBeInRange = this.#rules.some(({ kind }) => kind === 'range');
    return mayBeInRange || this.#admits(host) ? undefined : `${host} is not in ${hostList}.`;
  }

  /**
   * Whoever controls a name chooses its address. So a pattern admits only public addresses, and even a name that is
   * listed in full admits no link-local one, where clouds serve credentials.
   */
  refusalOfAddress(host: string, resolved: string): string | undefined {
    const address = ipaddr.process(resolved.replace(/%.*/, ''));
    if (this.#rules.some((rule) => rule.kind === 'range' && isWithin(address, rule.network, rule.bits)))
      return undefined;
    if (!this.#admits(host)) return `${host} is not in ${hostList}.`;
    const kind = kindOf(address);
    if (kind === 'public' || (['private', 'loopback'].includes(kind) && this.#names(host))) return undefined;
    const subject = host === resolved ? `${host} is` : `${host} resolves to ${resolved}, which is`;
    return `${subject} a ${kind} address. To allow it, list it in ${hostList}.`;
  }

  #names(host: string): boolean {
    return this.#rules.some((rule) => rule.kind === 'name' && rule.name === host.replace(/\.$/, ''));
  }

  #admits(host: string): boolean {
    const matches = (rule: HostRule): boolean => rule.kind === 'pattern' && rule.pattern.test(host.replace(/\.$/, ''));
    return this.#rules.length === 0 || this.#names(host) || this.#rules.some(matches);
  }
}

function isWithin(address: Address, network: Address, bits: number): boolean {
  return address.kind() === network.kind() && address.match(network, bits);
}

function kindOf(address: Address): 'public' | 'private' | 'loopback' | 'link-local' | 'reserved' {
  const range = address.range();
  if (range === 'loopback') return range;
  if (range === 'linkLocal') return 'link-local';
  if (['private', 'uniqueLocal', 'carrierGradeNat'].includes(range)) return 'private';
  // RFC 4291: global IPv6 addresses come from 2000::/3. Several other blocks wrap an IPv4 address.
  const isGlobal = address.kind() === 'ipv4' || isWithin(address, ipaddr.parse('2000::'), 3);
  return range === 'unicast' && isGlobal ? 'public' : 'reserved';
}
