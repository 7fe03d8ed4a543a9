import { isIP } from 'node:net';
import { domainToASCII } from 'node:url';
import ipaddr from 'ipaddr.js';
import { InputError } from '../../contracts/input-error.js';

export type Address = ipaddr.IPv4 | ipaddr.IPv6;

export type HostRule =
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'pattern'; readonly pattern: RegExp }
  | { readonly kind: 'range'; readonly network: Address; readonly bits: number };

/** Reads an entry of the host list, in any of the Pact Broker's forms. */
export function readHostRule(entry: string): HostRule {
  const rule = /^\/.+\/$/.test(entry) ? patternRule(entry.slice(1, -1)) : (rangeRule(entry) ?? nameRule(entry));
  if (rule !== undefined) return rule;
  throw new InputError(
    `"${entry}" cannot be used in PACT_BROKER_WEBHOOK_HOST_WHITELIST. Write a host with no scheme or port, ` +
      '*.example.org, an address, a range such as 10.0.0.0/8, or a /regular expression/, with spaces between them.',
  );
}

/** The Pact Broker's manual has backslashes doubled in a variable, and Ruby anchors with \A and \z. */
function patternRule(source: string): HostRule | undefined {
  const plain = source
    .replaceAll('\\\\', '\\')
    .replace(/^\\A/, '^')
    .replace(/\\[zZ]$/, '$');
  try {
    return { kind: 'pattern', pattern: new RegExp(plain, 'i') };
  } catch {
    return undefined;
  }
}

function rangeRule(entry: string): HostRule | undefined {
  const [, address = '', prefix] = /^\[?([^/\]]+)\]?(?:\/(\d+))?$/.exec(entry) ?? [];
  if (isIP(address) === 0) return undefined;
  const network = ipaddr.parse(address);
  const most = network.kind() === 'ipv4' ? 32 : 128;
  const bits = Number(prefix ?? most);
  return bits <= most ? { kind: 'range', network, bits } : undefined;
}

function nameRule(entry: string): HostRule | undefined {
  const written = entry.replace(/^\*\./, '');
  const name = /[/?#\\]/.test(written) ? '' : domainToASCII(written).replace(/\.$/, '');
  if (!/^[\w-]+(\.[\w-]+)*$/.test(name)) return undefined;
  if (written === entry) return { kind: 'name', name };
  return { kind: 'pattern', pattern: new RegExp(`\\.${name.replaceAll('.', '\\.')}$`) };
}
