const CLASSES = new Map<string, readonly [least: number, most: number]>([
  ['info', [100, 199]],
  ['information', [100, 199]],
  ['success', [200, 299]],
  ['redirect', [300, 399]],
  ['clientError', [400, 499]],
  ['serverError', [500, 599]],
  ['nonError', [100, 399]],
  ['error', [400, 599]],
]);

export function unmetStatus(wanted: string | readonly number[], status: number): string | undefined {
  if (typeof wanted !== 'string')
    return wanted.includes(status) ? undefined : `one of the statuses ${wanted.join(', ')}`;
  const range = CLASSES.get(wanted);
  if (!range) return `a status of the unknown class "${wanted}"`;
  return status >= range[0] && status <= range[1] ? undefined : `a status from ${range[0]} to ${range[1]}`;
}
