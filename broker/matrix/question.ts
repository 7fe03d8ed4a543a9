import { faultOfName } from '../http/names.js';
import { Problem } from '../http/problem.js';
import { booleanIn, countIn, nameIn, requiredNameIn } from '../http/query.js';
import type { Call } from '../http/route.js';
import type { Selector, VersionFilter } from '../versions/selectors.js';

export const MAX_SELECTORS = 500;

/** What the verdict depends on. */
export interface Question {
  readonly selectors: readonly Selector[];
  readonly target: VersionFilter | undefined;
  readonly ignore: readonly Selector[];
}

/** Which rows are shown. It never changes the verdict. */
export interface Display {
  readonly latestby?: 'cvpv' | 'cvp' | 'cp';
  readonly success?: readonly (boolean | null)[];
  readonly limit: number;
}

/** Clients read a matrix's errors as a list of sentences. */
export const badQuestion = (...errors: string[]): Problem => new Problem(400, errors.join(' '), { errors });

/** Turns a 400 that names a field into that form. */
function reading<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof Problem ? badQuestion(error.message) : error;
  }
}

export function matrixQuestion(query: URLSearchParams): Question {
  return reading(() => {
    const selectors = selectorsIn(query, 'q');
    if (selectors.length === 0) throw badQuestion('q[][pacticipant] is missing. Name at least one pacticipant.');
    if (query.get('environment') === '') throw badQuestion('environment is empty. Is a variable not set?');
    const target = filterIn(query, '');
    if (target.environment !== undefined && (target.tag ?? target.branch) !== undefined) {
      throw badQuestion('environment cannot be given together with tag or branch.');
    }
    // Some clients add `latest` to an environment, which must not hide all but one of the versions that are live there.
    const whole = target.environment === undefined ? target : { environment: target.environment };
    return {
      selectors,
      target: Object.values(whole).some(Boolean) ? whole : undefined,
      ignore: selectorsIn(query, 'ignore'),
    };
  });
}

export function canIDeployQuestion(query: URLSearchParams): Question {
  const selector = { pacticipant: requiredNameIn(query, 'pacticipant'), version: requiredNameIn(query, 'version') };
  const [tag, environment] = [nameIn(query, 'to'), nameIn(query, 'environment')];
  if ((tag === undefined) === (environment === undefined)) {
    throw new Problem(400, 'Give either environment or to (a tag).', {
      errors: { environment: ['or to must be given, and not both'] },
    });
  }
  const ignoredNames = query.getAll('ignore[]').filter((name) => faultOfName(name) === undefined);
  return {
    selectors: [selector],
    target: tag === undefined ? { environment } : { tag, latest: true },
    ignore: [...ignoredNames.map((pacticipant) => ({ pacticipant })), ...selectorsIn(query, 'ignore')],
  };
}

/** Paths that ask whether the latest version on a branch, or with a tag, can go somewhere. */
export const headQuestionPaths = [
  '/pacticipants/:pacticipant/branches/:branch/latest-version/can-i-deploy/to-environment/:environment',
  '/pacticipants/:pacticipant/latest-version/:tag/can-i-deploy/to/:to',
] as const;

/** The question in such a path. One that names no place asks about the main branches. */
export function headQuestion({ param, optionalParam }: Call<'pacticipant'>): Question {
  const [branch, tag, environment, to] = ['branch', 'tag', 'environment', 'to'].map(optionalParam);
  const main = { mainBranch: true, latest: true };
  return {
    selectors: [{ pacticipant: param('pacticipant'), ...((environment ?? to) ? { branch, tag, latest: true } : main) }],
    target: environment ? { environment } : to ? { tag: to, latest: true } : main,
    ignore: [],
  };
}

export function displayIn(query: URLSearchParams): Display {
  return reading(() => {
    const written = nameIn(query, 'latestby');
    const latestby = (['cvpv', 'cvp', 'cp'] as const).find((each) => each === written);
    if (latestby !== written) throw badQuestion('latestby must be cvpv, cvp or cp.');
    const success = [...query.getAll('success'), ...query.getAll('success[]')].map((value) => {
      if (!['true', 'false', ''].includes(value)) throw badQuestion('success must be true, false or empty.');
      return value === '' ? null : value === 'true';
    });
    return {
      latestby,
      success: success.length > 0 ? success : undefined,
      limit: Math.min(countIn(query, 'limit', 1e9) ?? 100, 10_000),
    };
  });
}

const selectorKeys = ['pacticipant', 'version', 'branch', 'tag', 'environment', 'latest', 'mainBranch'];

/** A list as Rack writes it: `q[][pacticipant]=a&q[][version]=1&q[][pacticipant]=b`. A key that repeats starts an item. */
export function selectorsIn(query: URLSearchParams, list: 'q' | 'ignore'): Selector[] {
  const items: URLSearchParams[] = [];
  const numbered = new Map<string, URLSearchParams>();
  for (const [field, value] of query) {
    if (!field.startsWith(`${list}[`) || field === 'ignore[]') continue;
    // Rack also takes the key without its brackets, and other libraries number the items.
    const [, index = '', key = ''] = /^\w+\[(\d*)\]\[?(\w+)\]?$/.exec(field) ?? [];
    if (!selectorKeys.includes(key))
      throw badQuestion(`${field} is not known. A selector has ${selectorKeys.join(', ')}.`);
    let item = index === '' ? items.at(-1) : numbered.get(index);
    if (item === undefined || (index === '' && item.has(key))) items.push((item = new URLSearchParams()));
    if (items.length > MAX_SELECTORS)
      throw badQuestion(`${list} has more selectors than the limit of ${MAX_SELECTORS}.`);
    numbered.set(index, item);
    item.set(key, value);
  }
  return items.map((item) => {
    const prefix = `${list}[]`;
    const selector = {
      pacticipant: requiredNameIn(item, 'pacticipant', `${prefix}[pacticipant]`),
      version: nameIn(item, 'version', `${prefix}[version]`),
      ...filterIn(item, prefix),
    };
    if (selector.version !== undefined && selector.latest)
      throw badQuestion(
        `The selector of ${selector.pacticipant} has both a version and latest. Give a version alone, or a branch or tag to take the latest of.`,
      );
    return selector;
  });
}

function filterIn(query: URLSearchParams, prefix: string): VersionFilter {
  const field = (key: string): string => (prefix ? `${prefix}[${key}]` : key);
  const [branch, tag, environment] = ['branch', 'tag', 'environment'].map((key) => nameIn(query, key, field(key)));
  const [latest, mainBranch] = ['latest', 'mainBranch'].map((key) => booleanIn(query, key, field(key)));
  return { branch, tag, environment, latest, mainBranch };
}
