import { readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { rootCertificates, type ConnectionOptions } from 'node:tls';
import { InputError } from '../contracts/input-error.js';
import { readTextFile } from './files.js';

/** Trust and client certificates, from the variables that the `pact-broker` client reads. */
export function tlsSettings(
  env: NodeJS.ProcessEnv = process.env,
): Pick<ConnectionOptions, 'ca' | 'cert' | 'key' | 'rejectUnauthorized'> {
  const authorities = [
    ...(env.SSL_CERT_FILE ? [certificateFile(env.SSL_CERT_FILE)] : []),
    ...(env.SSL_CERT_DIR?.split(delimiter).flatMap(certificatesUnder) ?? []),
  ];
  // Node drops its own authorities, and the extra ones, as soon as any are given.
  const usual = (): string[] => [...rootCertificates, ...certificatesIn(env.NODE_EXTRA_CA_CERTS ?? '')];
  const { X509_CLIENT_CERT_FILE: cert, X509_CLIENT_KEY_FILE: key } = env;
  const isUnchecked = [env.PACT_DISABLE_SSL_VERIFICATION, env.PACT_BROKER_DISABLE_SSL_VERIFICATION].includes('true');
  return {
    ...(authorities.length > 0 && { ca: [...usual(), ...authorities] }),
    ...(cert && key && { cert: certificateFile(cert), key: readTextFile(key) }),
    ...(isUnchecked && { rejectUnauthorized: false }),
  };
}

const isPem = (text: string): boolean => /-----BEGIN (TRUSTED )?CERTIFICATE-----/.test(text);

function certificateFile(path: string): string {
  const text = readTextFile(path);
  if (isPem(text)) return text;
  throw new InputError(`${path} holds no certificate. Give a PEM file, with a line "-----BEGIN CERTIFICATE-----".`);
}

/** As in OpenSSL, a folder that is missing, or a file in it that is no certificate, is passed over. */
function certificatesUnder(folder: string): string[] {
  try {
    return [...new Set(readdirSync(folder).flatMap((name) => certificatesIn(join(folder, name))))];
  } catch {
    return [];
  }
}

function certificatesIn(path: string): string[] {
  try {
    return [readFileSync(path, 'utf8')].filter(isPem);
  } catch {
    return [];
  }
}
