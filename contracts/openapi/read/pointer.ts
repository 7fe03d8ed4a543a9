import { isJsonObject, type Json, type JsonObject } from '../../json.js';

/** RFC 6901. */
export const escapeToken = (token: string): string => token.replaceAll('~', '~0').replaceAll('/', '~1');

/** Real documents hold both encoded references and bare percent signs. */
export function decodeUri(text: string): string {
  if (!text.includes('%')) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function tokensOf(fragment: string): string[] {
  return fragment
    .split('/')
    .slice(1)
    .map((token) => decodeUri(token).replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** What a URI fragment, without its `#`, names: a JSON pointer or an anchor. */
export function valueAt(root: Json, fragment: string): Json | undefined {
  if (fragment !== '' && !fragment.startsWith('/')) {
    for (const [object] of objectsIn(root)) {
      if (object.$anchor === fragment || object.$dynamicAnchor === fragment) return object;
    }
    return undefined;
  }
  let value: Json | undefined = root;
  for (const token of tokensOf(fragment)) {
    if (Array.isArray(value)) value = value[Number(token)];
    else value = isJsonObject(value) && Object.hasOwn(value, token) ? value[token] : undefined;
  }
  return value;
}

/** Every object in a value, with its pointer. */
export function* objectsIn(root: Json): Generator<[JsonObject, string]> {
  const pending: [Json, string][] = [[root, '#']];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [value, pointer] = next;
    if (isJsonObject(value)) yield [value, pointer];
    if (!isJsonObject(value) && !Array.isArray(value)) continue;
    for (const [key, member] of Object.entries(value).reverse()) {
      if (typeof member === 'object' && member !== null) pending.push([member, `${pointer}/${escapeToken(key)}`]);
    }
  }
}
