import { createReadStream } from 'node:fs';
import { checkFrame, type FramedLine } from '../../contracts/export-file/frame.js';
import { linesIn } from '../../contracts/export-file/lines.js';
import type { ExportRecord, RecordType } from '../../contracts/export-file/records.js';
import { InputError } from '../../contracts/input-error.js';
import type { Db } from '../db/tables.js';
import { transact } from '../db/transact.js';
import { Problem } from '../http/problem.js';
import { deletionKey, Divergence, ownDeletionsOf } from './divergence.js';
import { importDeployment, importEnvironment } from './import-deployments.js';
import * as evidence from './import-evidence.js';
import * as pacticipants from './import-pacticipants.js';
import { conflict, Importing } from './importing.js';
import { insertNew } from './insert-new.js';
import { readRecord } from './read-record.js';

export interface Imported {
  /** How many records of each type were new to the broker. */
  readonly imported: Partial<Record<RecordType, number>>;
  readonly alreadyThere: number;
  /** What the broker has that the file lacks. Only an import that changed nothing can say. */
  readonly warnings: readonly string[];
}

const importers: { [Type in RecordType]: (into: Importing, record: ExportRecord<Type>) => Promise<boolean> } = {
  environment: importEnvironment,
  pacticipant: pacticipants.importPacticipant,
  label: pacticipants.importLabel,
  approval: pacticipants.importApproval,
  version: pacticipants.importVersion,
  ref: pacticipants.importRef,
  'ref-version': pacticipants.importRefVersion,
  integration: evidence.importIntegration,
  contract: evidence.importContract,
  publication: evidence.importPublication,
  verification: evidence.importVerification,
  spec: evidence.importSpec,
  'spec-publication': evidence.importSpecPublication,
  deployment: importDeployment,
  deletion: async ({ db, ownDeletions }, { path, deletedBy, createdAt }) =>
    !ownDeletions.delete(deletionKey(path, createdAt)) &&
    insertNew(db, 'deletions', { path, deleted_by: deletedBy, created_at: createdAt }),
};

const store = <Type extends RecordType>(into: Importing, type: Type, record: ExportRecord<Type>): Promise<boolean> =>
  importers[type](into, record);

/**
 * One transaction, because no order of records is safe to show: a version whose pacts have not arrived needs nothing,
 * and a provider whose consumers are not yet deployed breaks nobody.
 */
export async function importFile(database: Db, path: string): Promise<Imported> {
  const lines = (): AsyncGenerator<FramedLine> => checkFrame(linesIn(createReadStream(path), 'The file'), 'The file');
  // Damage is found before any lock is taken, and is not mistaken for a conflict.
  for (const checking = lines(); !(await checking.next()).done;);

  return transact(database, async (db) => {
    const into = new Importing(db, await ownDeletionsOf(db));
    const divergence = new Divergence(into);
    const imported: Imported['imported'] = {};
    let alreadyThere = 0;
    for await (const line of lines()) {
      if (!line.isRecord) continue;
      try {
        const record = readRecord(line.text);
        divergence.note(record);
        if (await store(into, record.type, record)) imported[record.type] = (imported[record.type] ?? 0) + 1;
        else alreadyThere += 1;
      } catch (error) {
        throw placed(error, line);
      }
    }
    const warnings = await divergence.find();
    if (warnings[0] !== undefined && Object.keys(imported).length > 0) throw conflict(warnings[0]);
    return { imported, alreadyThere, warnings };
  });
}

function placed(error: unknown, { number, text }: FramedLine): unknown {
  const isBadRecord = error instanceof InputError || (error instanceof Problem && error.status === 400);
  return isBadRecord
    ? new InputError(`Line ${number} cannot be imported. ${error.message} It starts: ${text.slice(0, 200)}`)
    : error;
}
