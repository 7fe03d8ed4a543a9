import type { Selector, VersionFilter } from './selectors.js';

/** Where a filter looks, as in `on branch main, tagged prod`. Empty when it looks everywhere. */
export function placeOf({ branch, tag, environment, mainBranch }: VersionFilter): string {
  const places = [
    mainBranch && 'on its main branch',
    branch && `on branch ${branch}`,
    tag && `tagged ${tag}`,
    environment && `live in ${environment}`,
  ];
  return places.filter(Boolean).join(', ');
}

/** Says that a selector picks nothing. */
export function noSuchVersion(selector: Selector): string {
  return `${[`${selector.pacticipant} has no version`, selector.version, placeOf(selector)].filter(Boolean).join(' ')}.`;
}
