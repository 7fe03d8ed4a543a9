import { generateMessage, withStateGeneratorsOnly } from '../../contracts/pact/generators/generate.js';
import { matchMessage } from '../../contracts/pact/matching/match.js';
import type { AsynchronousMessage, Mismatch, SynchronousMessage } from '../../contracts/pact/model.js';
import { contentTypeIn } from '../../contracts/pact/reading/parts.js';
import type { WireMessage } from '../../contracts/pact/wire.js';
import { plural } from '../../contracts/text.js';
import { Fault } from '../fault.js';
import type { Attempt } from './attempt.js';
import { handlerNamed } from './call-handler.js';
import { contextOf } from './generators.js';
import { askEndpoint } from './message-endpoint.js';
import { askHandler } from './message-handler.js';

export async function replayMessage(
  interaction: AsynchronousMessage | SynchronousMessage,
  attempt: Attempt,
): Promise<Mismatch[]> {
  const { options, messages: endpoint } = attempt.run;
  const context = contextOf(attempt);
  const isAsynchronous = interaction.kind === 'asynchronous-message';
  const request = isAsynchronous ? undefined : generateMessage(interaction.request, context);
  const expected = (isAsynchronous ? [interaction.message] : interaction.responses).map((message) =>
    generateMessage(withStateGeneratorsOnly(message), context),
  );

  const handler = handlerNamed(options.messageHandlers, interaction.description);
  if (handler) {
    const given = await askHandler(handler, interaction, request, options);
    if (given.length < expected.length) {
      throw new Fault(
        'assertion',
        `The pact expects ${plural(expected.length, 'message')}, and the handler gave ${given.length}.`,
      );
    }
    return given.flatMap((actual, at) => {
      const mismatches = expected[at] ? matchMessage(expected[at], withoutFraming(actual)) : [];
      return expected.length === 1
        ? mismatches
        : mismatches.map((each) => ({ ...each, message: `Response ${at + 1}: ${each.message}` }));
    });
  }

  if (!endpoint || (options.messageHandlers && options.messageUrl === undefined)) {
    throw new Fault(
      'assertion',
      `There is no message handler for "${interaction.description}". Add one to messageHandlers.`,
    );
  }
  if (expected.length > 1) {
    const next = 'Call verifyProvider with a message handler that returns a list.';
    throw new Fault(
      'assertion',
      `The pact expects ${expected.length} responses, and a message endpoint gives one. ${next}`,
    );
  }
  const actual = await askEndpoint(endpoint, interaction, request, attempt);
  return expected.flatMap((message) => matchMessage(message, withoutFraming(actual)));
}

/** Kafka's schema registry puts a zero byte and a four-byte schema id before the JSON. */
function withoutFraming(message: WireMessage): WireMessage {
  const isFramed = message.body[0] === 0 && /schemaregistry\b.*json/i.test(contentTypeIn(message.metadata) ?? '');
  return isFramed ? { ...message, body: message.body.subarray(5) } : message;
}
