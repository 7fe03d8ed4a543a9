import { groupBy } from '../../contracts/group-by.js';
import { listed, textIn } from '../db/json.js';
import { statement, type Arguments } from '../db/statement.js';
import type { Db } from '../db/tables.js';
import { findEnvironment, noSuchEnvironment } from '../environments/queries.js';
import type { Survey } from '../gate/survey.js';
import type { Call } from '../http/route.js';
import { findPacticipants, noSuchPacticipant } from '../pacticipants/queries.js';
import { withSpecEvidence } from '../specs/evidence.js';
import { resolveSelector, type Selector, type VersionFilter } from '../versions/selectors.js';
import { gather } from './gather.js';
import { badQuestion } from './question.js';

export type Asker = Pick<Call, 'db' | 'analyst'>;

const MAX_NAMED_VERSIONS = 1000;

/** All the evidence for a question. Throws a 400 for a name that is unknown. */
export async function survey(
  asker: Asker,
  selectors: readonly Selector[],
  target: VersionFilter | undefined,
): Promise<Survey> {
  const { db } = asker;
  const [first, ...others] = selectors;
  const alone = others.length === 0 && (first?.version !== undefined || first?.latest) ? first : undefined;
  const resolved = alone ? undefined : await resolveAll(db, selectors, MAX_NAMED_VERSIONS);
  const gathered = await gather(db, alone ?? resolved?.flat() ?? [], target);

  const found = new Set(gathered.named.map(({ id }) => id));
  const missing = selectors.filter(
    (_, index) => !(resolved ? resolved[index]?.some((id) => found.has(id)) : found.size > 0),
  );
  await refuseUnknownNames(db, missing, gathered.there.length === 0 ? target?.environment : undefined);
  return withSpecEvidence(asker, { ...gathered, missing });
}

/** The pairs among some versions, with their static checks. */
export async function surveyAmong(asker: Asker, versionIds: readonly number[]): Promise<Survey> {
  return withSpecEvidence(asker, await gather(asker.db, versionIds, undefined));
}

const numbered = statement((db, argument: Arguments<{ selectors: readonly Selector[] }>) =>
  db
    .selectFrom(listed(argument('selectors'), 'asked'))
    .innerJoin('pacticipants as p', (join) => join.on('p.name', '=', textIn('asked', 'pacticipant')))
    .innerJoin('versions as v', (join) =>
      join.onRef('v.pacticipant_id', '=', 'p.id').on('v.number', '=', textIn('asked', 'version')),
    )
    .select(['v.id', 'v.number as version', 'p.name as pacticipant']),
);

/** The ids of each selector's versions. Those that only give a number, as a plan's do, share one statement. */
export async function resolveAll(db: Db, selectors: readonly Selector[], most: number): Promise<number[][]> {
  const isPlain = ({ pacticipant, version, ...rest }: Selector): boolean =>
    version !== undefined && !Object.values(rest).some(Boolean);
  const keyOf = ({ pacticipant, version }: Selector): string => `${pacticipant}\n${version ?? ''}`;
  const plain = selectors.filter(isPlain);
  const found = groupBy(plain.length > 0 ? await numbered(db, { selectors: plain }) : [], keyOf);
  const resolved: number[][] = [];
  let count = 0;
  for (const selector of selectors) {
    const ids = isPlain(selector)
      ? (found.get(keyOf(selector)) ?? []).slice(0, 1).map(({ id }) => id)
      : await resolveSelector(db, selector, most + 1);
    resolved.push(ids);
    count += ids.length;
    if (count > most)
      throw badQuestion(
        `The selectors pick more versions than the limit of ${most}. Give a version of ${selector.pacticipant}, or latest.`,
      );
  }
  return resolved;
}

/** A typing mistake must never pass for "nothing is there, so nothing breaks". */
export async function refuseUnknownNames(db: Db, selectors: readonly Selector[], environment?: string): Promise<void> {
  const errors: string[] = [];
  const names = [...new Set(selectors.map(({ pacticipant }) => pacticipant))];
  const known = names.length > 0 ? await findPacticipants(db, names) : undefined;
  for (const name of names.filter((each) => !known?.has(each)).slice(0, 10))
    errors.push(await noSuchPacticipant(db, name));
  for (const name of new Set([environment, ...selectors.map((selector) => selector.environment)])) {
    if (name !== undefined && !(await findEnvironment(db, { name }))) errors.push(await noSuchEnvironment(db, name));
  }
  if (errors.length > 0) throw badQuestion(...errors);
}
