import { codeOf } from '../../contracts/input-error.js';
import type { Exchange } from '../http/exchange.js';
import { Problem } from '../http/problem.js';
import { problemOf } from '../http/send.js';
import type { Parts } from '../parts.js';
import { redacted } from './redact.js';

const MAX_URL_LENGTH = 2000;

/** One line and one measurement for each request. Its headers and bodies go in neither. */
export function recordExchange(exchange: Exchange, status: number, failure: unknown, { log, metrics }: Parts): void {
  const { ids, method, route, path, search, address, actor } = exchange;
  const milliseconds = performance.now() - exchange.startedAt;
  metrics.countRequest(method, route?.path ?? 'unknown', status, milliseconds / 1000);

  // A streamed reply can fail after its status has gone out, or its reader can leave.
  const wasAbandoned = codeOf(failure) === 'ERR_STREAM_PREMATURE_CLOSE';
  const problem = failure === undefined || wasAbandoned ? undefined : problemOf(failure);
  const isFault = (problem?.status ?? status) >= 500;
  const level = isFault ? 'error' : route?.access === 'open' ? 'debug' : 'info';
  if (!log.isLevelEnabled(level)) return;
  log[level](
    {
      requestId: ids.requestId,
      traceId: ids.traceId,
      method,
      url: redacted((path + search).slice(0, MAX_URL_LENGTH)),
      route: route?.path,
      status,
      durationMs: Math.round(milliseconds * 100) / 100,
      address,
      actor: actor?.name ?? undefined,
      // Other refusals may quote a body.
      problem: problem && (isFault || [401, 403, 408, 413, 429].includes(status)) ? problem.message : undefined,
      err: isFault && !(failure instanceof Problem) ? failure : undefined,
    },
    'request',
  );
}
