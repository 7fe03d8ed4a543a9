import { InputError } from '../contracts/input-error.js';

/** A template tag that escapes each name as one segment: brokerPath`/pacticipants/${name}`. */
export function brokerPath(fixed: TemplateStringsArray, ...names: string[]): string {
  return String.raw(fixed, ...names.map(pathSegment));
}

export function pathSegment(name: string): string {
  // A URL parser folds these away however they are escaped, and the request would then name another resource.
  if (/^\.{0,2}$/.test(name)) throw new InputError(`"${name}" cannot be used as a name or a version. Give another.`);
  return encodeURIComponent(name);
}
