export const MAX_NAME_LENGTH = 255;

/** What keeps this from being the name of a pacticipant, version, branch, tag, label or environment, if anything. */
export function faultOfName(name: string): string | undefined {
  if (name.length > MAX_NAME_LENGTH) return `is longer than the limit of ${MAX_NAME_LENGTH} characters`;
  if (name.trim() === '') return 'is blank';
  if (/[\p{Cc}\p{Cs}]/u.test(name)) return 'holds a line break, a control character or broken Unicode';
  return name === '.' || name === '..' ? 'cannot be part of a URL' : undefined;
}

/** PostgreSQL cannot store a zero byte, and neither database half a surrogate pair. */
export function faultOfText(text: string): string | undefined {
  return text.includes('\0') || /\p{Cs}/u.test(text) ? 'holds a zero byte or broken Unicode' : undefined;
}
