import { createHmac, createPrivateKey, createPublicKey, generateKeyPairSync, sign } from 'node:crypto';

// Headers, keys and signatures are those of Standard Webhooks (standardwebhooks.com).

/** An Ed25519 private key, as PEM. */
export function newSigningKey(): string {
  return generateKeyPairSync('ed25519', {
    privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
    publicKeyEncoding: { type: 'spki', format: 'pem' },
  }).privateKey;
}

export function publicKeyOf(signingKey: string): string {
  return `whpk_${createPublicKey(signingKey).export({ type: 'spki', format: 'der' }).subarray(-32).toString('base64')}`;
}

export function signatureHeaders(
  id: string,
  body: string,
  signingKey: string,
  sharedSecret: string | undefined,
): Record<string, string> {
  const timestamp = String(Math.floor(Date.now() / 1000));
  const content = Buffer.from(`${id}.${timestamp}.${body}`);
  const signatures = [`v1a,${sign(null, content, createPrivateKey(signingKey)).toString('base64')}`];
  if (sharedSecret !== undefined) {
    const key = sharedSecret.startsWith('whsec_') ? Buffer.from(sharedSecret.slice(6), 'base64') : sharedSecret;
    signatures.unshift(`v1,${createHmac('sha256', key).update(content).digest('base64')}`);
  }
  return { 'webhook-id': id, 'webhook-timestamp': timestamp, 'webhook-signature': signatures.join(' ') };
}
