import { InvalidArgumentError, Option, type Command } from 'commander';
import { readTextFile } from '../client/files.js';
import { textAt } from '../client/reply-fields.js';
import { InputError } from '../contracts/input-error.js';
import { writeJson, type Json, type JsonObject } from '../contracts/json.js';
import { readJson } from '../contracts/read-json.js';
import { addBrokerOptions, brokerFrom, type BrokerOptions } from './broker-options.js';
import { filled, outputOption, type OutputOptions } from './options.js';
import { printReply } from './print-reply.js';

interface WebhookOptions extends BrokerOptions, OutputOptions {
  readonly request: string;
  readonly header?: Record<string, string>;
  readonly data?: string;
  readonly user?: string;
  readonly description?: string;
  readonly consumer?: string;
  readonly consumerLabel?: string;
  readonly provider?: string;
  readonly providerLabel?: string;
  readonly teamUuid?: string;
}

const events = Object.entries({
  'contract-published': 'a pact is published',
  'contract-content-changed': 'a pact is published with new content',
  'contract-requiring-verification-published': 'a live or main-branch provider version has yet to verify a new pact',
  'provider-verification-published': 'a verification result is published',
  'provider-verification-succeeded': 'a passing result is published',
  'provider-verification-failed': 'a failing result is published',
  'breaking-change-published': 'a new OpenAPI document or GraphQL schema would break a live consumer',
});

export function addWebhookOptions(command: Command): Command {
  command
    .argument('<url>', 'where the webhook sends its request', filled)
    .requiredOption('-X, --request <method>', "the request's method", filled)
    .option('-H, --header <header...>', 'a header, as "Name: value"; may be given several times', withHeader)
    .option('-d, --data <body>', "the request's body, or @FILE to read it from a file")
    .option('-u, --user <username:password>', "the request's basic authentication")
    .option('--description <text>', 'what the webhook is for');
  for (const role of ['consumer', 'provider']) {
    command
      .addOption(new Option(`--${role} <name>`, `only for this ${role}`).argParser(filled).conflicts(`${role}Label`))
      .option(`--${role}-label <label>`, `only for ${role}s with this label`, filled);
  }
  command.option('--team-uuid <uuid>', 'the team that owns it, on PactFlow').addOption(outputOption());
  for (const [name, when] of events)
    command.addOption(new Option(`--${name}`, when).helpGroup('Events (one or more):'));
  return addBrokerOptions(command);
}

export async function saveWebhook(command: Command, url: string, method: 'POST' | 'PUT', path: string): Promise<void> {
  const options = command.opts<WebhookOptions>();
  const chosen = events.filter(([name]) => command.getOptionValue(new Option(`--${name}`).attributeName()) === true);
  if (chosen.length === 0) {
    throw new InputError(`No event is named. Give one or more of: ${events.map(([name]) => `--${name}`).join(', ')}.`);
  }
  const [, username, password] = /^([^:]+):?(.*)$/s.exec(options.user ?? '') ?? [];
  const body = writeJson({
    description: options.description,
    events: chosen.map(([name]) => ({ name: name.replaceAll('-', '_') })),
    consumer: scope(options.consumer, options.consumerLabel),
    provider: scope(options.provider, options.providerLabel),
    request: {
      url,
      method: options.request,
      headers: options.header ?? {},
      body: bodyFrom(options.data),
      username,
      password,
    },
    teamUuid: options.teamUuid,
  });
  const reply = await brokerFrom(options).request(method, path, { body });
  printReply(options, reply, [`Saved the webhook with UUID ${textAt(reply, 'uuid') ?? 'unknown'}.`], 'green');
}

function scope(name: string | undefined, label: string | undefined): JsonObject | undefined {
  return name === undefined && label === undefined ? undefined : { name, label };
}

function withHeader(header: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^([^:]+):(.*)$/s.exec(header) ?? [];
  if (name === undefined || value === undefined) throw new InvalidArgumentError('Write it as "Name: value".');
  return { ...earlier, [name.trim()]: value.trim() };
}

/** A body that is not JSON, such as a form or a template with a bare `${…}`, is sent as text. */
function bodyFrom(data: string | undefined): Json | undefined {
  const text = data?.startsWith('@') ? readTextFile(data.slice(1)) : data;
  if (data?.startsWith('@') && text?.trim() === '')
    throw new InputError(`${data.slice(1)} is empty. Leave out --data to send no body.`);
  if (text === undefined || !/^\s*[[{]/.test(text)) return text;
  try {
    return readJson(text, '--data');
  } catch {
    return text;
  }
}
