import { ProxyAgent, request } from 'undici';
import { tlsSettings } from './tls-settings.js';
import type { Outgoing, Reply } from './transport.js';

/** HTTPS goes through a tunnel. Plain HTTP is handed to the proxy, since many allow tunnels to port 443 only. */
export async function sendThrough(proxy: URL, { method, url, headers, body, timeoutMs }: Outgoing): Promise<Reply> {
  const tls = [proxy.protocol, url.protocol].includes('https:') ? tlsSettings() : {};
  const dispatcher = new ProxyAgent({ uri: proxy.href, proxyTunnel: false, requestTls: tls, proxyTls: tls });
  try {
    const timeouts = { headersTimeout: timeoutMs, bodyTimeout: timeoutMs };
    const reply = await request(url, { method, headers, body, dispatcher, ...timeouts });
    return { status: reply.statusCode, headers: reply.headers, body: reply.body };
  } finally {
    // Closing waits for the body, which the caller has yet to read.
    void dispatcher.close();
  }
}
