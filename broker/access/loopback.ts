/** Whether a host name or address, without a port, can only mean this machine (RFC 6761, section 6.3). */
export function isLoopback(host: string): boolean {
  return /^(([\w-]+\.)*localhost\.?|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);
}
