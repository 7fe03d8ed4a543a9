import type { Pair } from '../../gate/evidence.js';
import { gather } from '../../matrix/gather.js';
import type { Asker } from '../../matrix/survey.js';
import { withChecks } from '../../specs/evidence.js';

/** The pairs among some versions. A replay decides, so only those without one get a static check. */
export async function pairsAmong(
  { db, analyst }: Asker,
  versionIds: readonly number[],
  isWanted: (pair: Pair) => boolean = () => true,
): Promise<Pair[]> {
  if (versionIds.length === 0) return [];
  const pairs = (await gather(db, versionIds, undefined)).pairs.filter(isWanted);
  const unreplayed = pairs.filter(({ replay }) => replay === null);
  return [...pairs.filter(({ replay }) => replay !== null), ...(await withChecks(analyst, unreplayed))];
}
