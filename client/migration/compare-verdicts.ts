import { uniqueBy } from '../../contracts/group-by.js';
import type { Json } from '../../contracts/json.js';
import type { BrokerClient } from '../broker-client.js';
import { oddReply } from '../broker-error.js';
import { listAt, textAt, valueAt } from '../reply-fields.js';
import type { Live } from './read-environments.js';
import { fewAtOnce } from './source.js';

type Question = Pick<Live, 'pacticipant' | 'version' | 'environment'>;

export interface Difference extends Question {
  /** Each broker's `deployable`. */
  readonly source: boolean | null;
  readonly troth: boolean | null;
  readonly onPurpose: boolean;
  readonly explanation: string;
}

/** Asks both brokers, as `can-i-deploy` would, whether each live version can be where it is. */
export async function compareVerdicts(
  source: BrokerClient,
  target: BrokerClient,
  live: readonly Live[],
): Promise<{ compared: number; differences: Difference[] }> {
  const questions = uniqueBy(
    live.map(({ pacticipant, version, environment }) => ({ pacticipant, version, environment })),
    (question) => JSON.stringify(question),
  );
  const compared = fewAtOnce(questions, async (question): Promise<Difference[]> => {
    const [theirs, ours] = [await ask(source, question, 100), await ask(target, question, 10_000)];
    if (theirs.deployable === ours.deployable) return [];
    const why = await explain(source, question, theirs, ours, questions);
    return [{ ...question, source: theirs.deployable, troth: ours.deployable, ...why }];
  });
  const differences: Difference[] = [];
  for await (const found of compared) differences.push(...found);
  return { compared: questions.length, differences };
}

interface Answer {
  readonly deployable: boolean | null;
  readonly reply: Json;
}

async function ask(broker: BrokerClient, question: Question, limit: number): Promise<Answer> {
  const [pacticipant, version, environment] = [question.pacticipant, question.version, question.environment].map(
    encodeURIComponent,
  );
  const query = `q[][pacticipant]=${pacticipant}&q[][version]=${version}&latestby=cvp&environment=${environment}&limit=${limit}`;
  const reply = await broker.request('GET', `/matrix?${query}`);
  const deployable = valueAt(reply, 'summary', 'deployable');
  if (deployable !== null && typeof deployable !== 'boolean') throw oddReply(broker.baseUrl, 'verdict');
  return { deployable, reply };
}

async function explain(
  source: BrokerClient,
  question: Question,
  theirs: Answer,
  ours: Answer,
  live: readonly Question[],
): Promise<Pick<Difference, 'onPurpose' | 'explanation'>> {
  const reason = textAt(ours.reply, 'summary', 'reason') ?? '';
  if ((await ask(source, question, 10_000)).deployable === ours.deployable) {
    const explanation = 'The Pact Broker judges only the rows within its limit of 100, and Troth judges them all.';
    return { onPurpose: true, explanation: `${explanation}\n${reason}` };
  }

  // The Pact Broker lets one version of a provider answer for the others that are live beside it.
  const hasSeveralLive = (provider: string | undefined): boolean =>
    provider !== question.pacticipant &&
    live.filter(({ pacticipant, environment }) => pacticipant === provider && environment === question.environment)
      .length > 1;
  const unmet = ours.deployable === null ? undefined : false;
  const deciding = listAt(ours.reply, 'matrix').filter(
    (row) => valueAt(row, 'verificationResult', 'success') === unmet,
  );
  if (
    theirs.deployable !== null &&
    deciding.length > 0 &&
    deciding.every((row) => hasSeveralLive(textAt(row, 'provider', 'name')))
  ) {
    const explanation =
      'Several versions of a provider are live. The Pact Broker is content with one, and Troth needs each to pass.';
    return { onPurpose: true, explanation: `${explanation}\n${reason}` };
  }

  const explanation =
    'The source may have changed while it was being read. Stop its writers, and run the command again.';
  return { onPurpose: false, explanation: `${explanation}\n${reason}` };
}
