import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { writeExport } from '../../contracts/export-file/frame.js';
import { codeOf } from '../../contracts/input-error.js';
import { now, timeOf } from '../db/clock.js';
import { Problem } from '../http/problem.js';
import { jsonRoute, route, type Call, type Reply, type Route } from '../http/route.js';
import { aName, anObject, BodySchema } from '../http/schema.js';
import { clean } from './clean.js';
import { exportRecords } from './export-records.js';
import { importFile } from './import-file.js';
import { slowReply } from './slow-reply.js';
import { fromSnapshot } from './snapshot.js';

const DAY_MS = 86_400_000;
/** A reader that stalls for this long is dropped, since its snapshot keeps the database from tidying up. */
const STALL_MS = 120_000;

interface CleanBody {
  keepDays?: number;
  keepVersions?: number;
  includeTagged?: boolean;
  keepTags?: string[];
  dryRun?: boolean;
}

/** A field that is not known is refused, so that a misspelled `dryRun` or `keepDays` deletes nothing. */
const cleanBody = new BodySchema<CleanBody>({
  ...anObject({
    keepDays: { type: 'integer', minimum: 0, maximum: 36_500 },
    keepVersions: { type: 'integer', minimum: 1, maximum: 1e9 },
    includeTagged: { type: 'boolean' },
    keepTags: { type: 'array', items: aName, maxItems: 100 },
    dryRun: { type: 'boolean' },
  }),
  additionalProperties: false,
});

export const housekeepingRoutes: Route[] = [
  route('GET', '/export', {
    summary: 'Stream the whole history as JSON Lines',
    access: 'admin',
    isBulk: true,
    handle({ database, request }) {
      request.socket.setTimeout(STALL_MS);
      const body = Readable.from(writeExport(fromSnapshot(database, exportRecords)), { objectMode: false });
      return { status: 200, contentType: 'application/x-ndjson', body };
    },
  }),
  route('POST', '/import', {
    summary: 'Import an export, whole or not at all',
    access: 'admin',
    isBulk: true,
    handle: receiveImport,
  }),
  jsonRoute('POST', '/clean', cleanBody, {
    summary: 'Remove old history that no verdict on what stays depends on',
    access: 'admin',
    isBulk: true,
    handle(call, { keepDays = 90, keepVersions = 20, includeTagged = false, keepTags = [], dryRun = false }) {
      const since = keepDays === 0 ? now() : timeOf(new Date(Date.now() - keepDays * DAY_MS));
      const cleaning = clean(call, { since, keepVersions, includeTagged, keepTags }, dryRun);
      return slowReply(
        call,
        cleaning.then((cleaned) => ({ dryRun, ...cleaned })),
      );
    },
  }),
];

/** The upload goes to a temporary file first, so that the transaction never waits for the network. */
async function receiveImport(call: Call): Promise<Reply> {
  let folder: string | undefined;
  const discard = async (): Promise<void> => (folder === undefined ? undefined : rm(folder, { recursive: true }));
  try {
    folder = await mkdtemp(join(tmpdir(), 'troth-import-'));
    await pipeline(call.request, createWriteStream(join(folder, 'upload')));
  } catch (error) {
    await discard();
    const code = codeOf(error) ?? '';
    throw ['ENOSPC', 'EROFS', 'EACCES', 'ENOENT'].includes(code)
      ? new Problem(503, `The broker cannot keep the upload in its temporary folder (${code}). Set its TMPDIR.`)
      : new Problem(400, 'The upload stopped before its end. Nothing was changed.');
  }
  return slowReply(call, importFile(call.db, join(folder, 'upload')).finally(discard));
}
