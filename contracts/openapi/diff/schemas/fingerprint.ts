import { createHash } from 'node:crypto';
import type { Schema } from '../../model.js';
import { keywordsOf, schemasUnder, textUnder } from './parts.js';

const known = new WeakMap<Schema, string>();

/** Stands for all that the schemas say, in the id of a change that no few words describe. */
export function fingerprint(schemas: readonly Schema[]): string {
  return schemas.map(fingerprintOne).join();
}

function fingerprintOne(root: Schema): string {
  let digest = known.get(root);
  if (digest !== undefined) return digest;
  const hash = createHash('sha256');
  const numbers = new Map([[root, 0]]);
  for (const schema of numbers.keys()) {
    for (const key of keywordsOf(schema).sort()) {
      const inner = schemasUnder(schema, key);
      for (const member of inner) if (!numbers.has(member)) numbers.set(member, numbers.size);
      hash.update(`${key} ${textUnder(schema, key)} ${inner.map((member) => numbers.get(member)).join()};`);
    }
    hash.update('\n');
  }
  known.set(root, (digest = hash.digest('base64')));
  return digest;
}
