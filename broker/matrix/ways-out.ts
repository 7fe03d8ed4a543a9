import { sql } from 'kysely';
import { listed, numberIn, textIn } from '../db/json.js';
import { statement, type Arguments } from '../db/statement.js';
import type { Pair, Version } from '../gate/evidence.js';
import { outcomeOf } from '../gate/pair-rule.js';
import type { Survey } from '../gate/survey.js';
import type { JudgedPair } from '../gate/verdict.js';
import { newestResultId } from '../verifications/queries.js';
import { versionsPicked } from '../versions/selectors.js';
import { surveyAmong, type Asker } from './survey.js';

/** For each other party, the head of its main branch and its latest version; for each contract, the last to pass it. */
const alternatives = statement((db, argument: Arguments<{ items: { other: string; contractId: number }[] }>) => {
  const items = db.selectFrom(listed(argument('items'), 'item'));
  const others = items
    .innerJoin('pacticipants as p', (join) => join.on('p.name', '=', textIn('item', 'other')))
    .select('p.id');
  const unset = { version: false, branch: false, tag: false, environment: false };
  const newest = (mainBranch: boolean) =>
    versionsPicked(db, others, { ...unset, mainBranch, latest: true }, () => sql.lit(''))
      .clearSelect()
      .select('m.id');
  const lastToPass = db
    .selectFrom('verifications as r')
    .select('r.provider_version_id')
    .where('r.contract_id', '=', numberIn('item', 'contractId'))
    .where('r.success', '=', sql.lit(1))
    .where('r.id', '=', newestResultId(db, 'r.contract_id', 'r.provider_version_id'))
    .orderBy('r.provider_version_id', 'desc')
    .limit(sql.lit(1));
  return items.select(lastToPass.as('id')).union(newest(true)).union(newest(false));
});

/** For a pair that does not hold, a newer version of the party that is not being deployed, with which it would. */
export async function findWaysOut(
  asker: Asker,
  { named, target }: Survey,
  judged: readonly JudgedPair[],
): Promise<(pair: Pair) => Version | undefined> {
  const names = new Set(named.map(({ pacticipant }) => pacticipant));
  const otherIn = ({ consumer, providerName }: Pair): string | undefined =>
    [providerName, consumer.pacticipant].find((name) => !names.has(name));
  const items = judged.flatMap(({ pair, success, ignored }) => {
    const other = otherIn(pair);
    return success || ignored || other === undefined
      ? []
      : { other, contractId: other === pair.providerName ? pair.contract.id : 0 };
  });
  if (items.length === 0 || (target?.environment ?? target?.tag) === undefined) return () => undefined;
  const ids = (await alternatives(asker.db, { items })).flatMap(({ id }) => id ?? []);
  const among = await surveyAmong(asker, [...ids, ...named.map(({ id }) => id)]);

  return (pair) => {
    const other = otherIn(pair);
    const [own, current] =
      other === pair.providerName ? [pair.consumer, pair.provider] : [pair.provider, pair.consumer];
    const holds = (version: Version): boolean => {
      const [consumer, provider] = other === pair.providerName ? [own, version] : [version, own];
      const between = among.pairs.filter(
        (each) => each.consumer.id === consumer?.id && each.provider?.id === provider?.id,
      );
      return between.length > 0 && between.every((each) => outcomeOf(each).success);
    };
    const isThere = ({ live }: Version): boolean => live.some(({ name }) => name === target?.environment);
    const isOnMain = ({ refs, mainBranch }: Version): number => Number(refs.some(({ name }) => name === mainBranch));
    return among.named
      .filter(
        (version) =>
          version.pacticipant === other && version.id > (current?.id ?? 0) && !isThere(version) && holds(version),
      )
      .sort((a, b) => isOnMain(b) - isOnMain(a) || b.id - a.id)[0];
  };
}
