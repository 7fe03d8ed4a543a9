import type { JsonObject } from '../../json.js';
import type { PactMessage } from '../model.js';
import { contentTypeIn, isContentTypeKey } from '../reading/parts.js';
import { butGot, show, type Differences } from './differences.js';
import { satisfiesMediaType } from './headers.js';
import { TreeComparison } from './json.js';
import { scopeOf } from './rule-scope.js';

/** The content type goes by several names, and many transports carry none. The contents then speak for themselves. */
export function compareMetadata({ metadata, rules }: PactMessage, actual: JsonObject, differences: Differences): void {
  const scope = scopeOf(rules.metadata);
  for (const [step, expected = null] of Object.entries(metadata)) {
    const [path, inner] = [{ parent: undefined, step }, scope.child(step)];
    const isType = isContentTypeKey(step);
    const value = isType ? contentTypeIn(actual) : Object.hasOwn(actual, step) ? actual[step] : undefined;
    if (value === undefined) {
      if (!isType) differences.add(path, expected, value, `Expected the metadata ${show(step)}, but it is missing.`);
    } else if (isType && inner.rules.length === 0 && typeof expected === 'string' && typeof value === 'string') {
      if (!satisfiesMediaType(expected, value)) differences.add(path, expected, value, butGot(show(expected), value));
    } else new TreeComparison(differences).compare(expected, value, inner, path);
  }
}
