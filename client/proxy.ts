import { InputError } from '../contracts/input-error.js';

/** The proxy that the environment names for a URL, by curl's conventions. Lower-case variables win. */
export function proxyFor(url: URL, env: NodeJS.ProcessEnv = process.env): URL | undefined {
  const setting = (name: string): string => (env[name] || env[name.toUpperCase()] || '').trim();
  const name = [`${url.protocol.slice(0, -1)}_proxy`, 'all_proxy'].find(setting);
  const exemptions = setting('no_proxy')
    .toLowerCase()
    .split(/[\s,]+/);
  if (name === undefined || exemptions.some((entry) => exempts(entry, url))) return undefined;
  const address = setting(name).includes('://') ? setting(name) : `http://${setting(name)}`;
  if (/^https?:/i.test(address) && URL.canParse(address)) return new URL(address);
  throw new InputError(
    `${name.toUpperCase()} is not the URL of an HTTP proxy. Correct it, or add ${url.hostname} to NO_PROXY.`,
  );
}

function exempts(entry: string, url: URL): boolean {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  if (entry === '*' || entry === host) return true;
  if (entry.includes('/')) return isInRange(host, entry);
  const [, name, port] = /^\*?\.?\[?(.+?)\]?(?::(\d+))?$/.exec(entry) ?? [];
  if (name === undefined) return false;
  if (port !== undefined && port !== (url.port || (url.protocol === 'https:' ? '443' : '80'))) return false;
  return host === name || host.endsWith(`.${name}`);
}

/** For IPv4 ranges such as 10.0.0.0/8. */
function isInRange(host: string, range: string): boolean {
  const [network = '', bits] = range.split('/');
  const prefixOf = (address: string): number =>
    Math.floor(address.split('.').reduce((sum, part) => sum * 256 + Number(part), 0) / 2 ** (32 - Number(bits)));
  return prefixOf(host) === prefixOf(network);
}
