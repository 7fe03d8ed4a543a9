import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError, messageOf } from '../../contracts/input-error.js';
import { hashText } from '../../contracts/pact/identity.js';

/** What a copy has fetched so far. It holds only what cannot change, so a copy that resumes is as fresh as a new one. */
export class WorkFolder {
  private constructor(readonly path: string) {}

  static async open(parent: string, sourceUrl: string): Promise<WorkFolder> {
    const path = join(parent, `troth-import-${hashText(sourceUrl).slice(0, 12)}`);
    await mkdir(path, { recursive: true, mode: 0o700 }).catch((error: unknown) => {
      throw new InputError(`Cannot create ${path} (${messageOf(error)}). Choose another place with --work-dir.`);
    });
    return new WorkFolder(path);
  }

  async remembered(key: string, fetch: () => Promise<string>): Promise<string> {
    const file = join(this.path, hashText(key));
    const known = await readFile(file, 'utf8').catch(() => '');
    if (known !== '') return known;
    const [text, partial] = [await fetch(), join(this.path, randomUUID())];
    await writeFile(partial, text);
    await rename(partial, file);
    return text;
  }

  remove(): Promise<void> {
    return rm(this.path, { recursive: true, force: true });
  }
}
