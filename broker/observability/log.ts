import type { Writable } from 'node:stream';
import { pino, type Logger } from 'pino';
import { codeOf, messageOf } from '../../contracts/input-error.js';
import type { Settings } from '../settings/settings.js';
import { redacted } from './redact.js';

const BATCH_MS = 50;
const MAX_UNREAD_BYTES = 8 * 2 ** 20;

/** JSON lines, written in batches so that no request waits for its line. `close` writes what is left. */
export function openLog({ logLevel, logStream = process.stdout }: Settings): { log: Logger; close: () => void } {
  let lines: string[] = [];
  let dropped = 0;

  function flush(): void {
    const batch = lines;
    lines = [];
    if (isBacklogged(logStream)) dropped += batch.length;
    else if (batch.length > 0) {
      logStream.write(batch.join(''));
      if (dropped > 0) log.warn({ lines: dropped }, 'log lines were dropped, since nothing was reading them');
      dropped = 0;
    }
  }

  const log = pino(
    {
      level: logLevel,
      base: undefined,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      serializers: { err: errorFields },
    },
    {
      write(line) {
        if (lines.push(line) === 1) setTimeout(flush, BATCH_MS).unref();
      },
    },
  );
  const close = (): void => {
    process.off('exit', flush);
    flush();
  };
  process.on('exit', flush);
  return { log, close };
}

const isBacklogged = (stream: Writable): boolean => stream.writableLength > MAX_UNREAD_BYTES;

/** Only these fields: a driver's error also carries its connection's settings and the row that it refused. */
function errorFields(error: unknown): object {
  const stack = error instanceof Error ? error.stack : undefined;
  return { message: redacted(messageOf(error)), code: codeOf(error), stack: stack && redacted(stack) };
}
