/** Those of HTTP itself, of CORS and of browser security, which frameworks and proxies add and documents leave out. */
const STANDARD = new Set(
  `accept age allow alt-svc authorization cache-control connection cookie date dnt etag expect expires forwarded from
  host keep-alive last-modified link location max-forwards origin p3p pragma public-key-pins range referer
  referrer-policy refresh retry-after server set-cookie status strict-transport-security te tk trailer
  transfer-encoding upgrade user-agent vary via warning www-authenticate x-content-type-options x-frame-options
  x-requested-with x-xss-protection`.split(/\s+/),
);

export function isStandardHeader(name: string): boolean {
  return STANDARD.has(name.toLowerCase()) || /^(accept|access-control|content|if|proxy|sec)-/i.test(name);
}
