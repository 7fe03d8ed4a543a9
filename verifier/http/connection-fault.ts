import { codeOf, messageOf } from '../../contracts/input-error.js';
import { Fault } from '../fault.js';

const causes: [code: RegExp, explanation: string][] = [
  [/^ECONNREFUSED$/, 'the connection was refused. Check the URL, and start the provider or give --wait-for'],
  [/^(ENOTFOUND|EAI_AGAIN)$/, 'the host name is not known. Check the URL'],
  [/^(ECONNRESET|EPIPE)$/, "the connection closed before the reply was complete. Look in the provider's log"],
  [/^(EPROTO|ERR_SSL_WRONG_VERSION_NUMBER)$/, 'it does not speak TLS. Check whether the URL should start with http://'],
  [
    /CERT|^UNABLE_TO_(VERIFY|GET)/,
    'its certificate is not trusted. Name your CA in SSL_CERT_FILE, or give --disable-ssl-verification',
  ],
];

export function connectionFault(origin: string, error: unknown): Fault {
  const code = codeOf(error) ?? '';
  const explanation = code.startsWith('HPE_')
    ? `its reply is not valid HTTP (${messageOf(error)})`
    : (causes.find(([pattern]) => pattern.test(code))?.[1] ?? (messageOf(error).trim() || code));
  return new Fault('connection', `No reply from ${origin}: ${explanation}.`);
}
