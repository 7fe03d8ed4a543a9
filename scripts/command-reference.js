/** @import { Command, Option } from 'commander' */

const SHARED_GROUP = 'Broker options:';

const introduction = `# Commands

\`npm run docs\` writes this page from the commands' own help, which \`troth help COMMAND\` prints.

## Exit codes

| Commands | 0 | 1 | 2 |
| --- | --- | --- | --- |
| Those that \`pact-broker\` also has | Yes, or done | No, or any error | |
| Troth's own | Yes, or done | No | The question could not be asked |

\`PACT_BROKER_CAN_I_DEPLOY_EXIT_CODE_BETA\` gives \`can-i-deploy\` another code in place of 1, from 2 to 255.

## Coming from \`pact-broker\`

Its commands keep their names, flags, environment variables and JSON. They also take its other spellings:
\`--to_environment\`, \`-a=web\`, \`--tag a b\`, and \`--no-merge\`, \`--skip-merge\` or \`--merge=false\` for any switch.
These things differ:

- An unknown flag, or a flag without its value, is an error. A mistyped \`--to-environment\` would ask another question.
- Text for people is worded differently, and errors go to standard error. Scripts should read \`--output json\`.
- \`update-environment\` leaves \`production\` as it is unless told.
- \`publish\` leaves out, with a note, a JSON file in a folder that is not a pact.
- \`publish\` needs a broker with \`POST /contracts/publish\`.

## Connecting to a broker

| Variable | Effect |
| --- | --- |
| \`HTTP_PROXY\`, \`HTTPS_PROXY\`, \`ALL_PROXY\`, \`NO_PROXY\` | As in curl. The lower-case names win |
| \`SSL_CERT_FILE\`, \`SSL_CERT_DIR\` | Certificate authorities to trust besides Node's, as PEM |
| \`X509_CLIENT_CERT_FILE\`, \`X509_CLIENT_KEY_FILE\` | A client certificate and its key |
| \`PACT_BROKER_DISABLE_SSL_VERIFICATION=true\` | Accepts any certificate |
| \`NO_COLOR\`, \`FORCE_COLOR\` | Turn colour off or on. Otherwise it follows the terminal |

A request is tried up to four times when the connection is refused or the broker answers 429. After a 502, 503, 504 or a
dropped connection, only reads and writes that are safe to repeat are tried again; recording a deployment is not one.
Credentials go only to the origin of the base URL.

### Broker flags`;

/**
 * The text of docs/commands.md.
 * @param {Command} program
 */
export function commandReference(program) {
  const shared = program.commands.flatMap(({ options }) => options).filter(isShared);
  const groups = [...new Set(program.commands.map((command) => command.helpGroup()))];
  const sections = groups.flatMap((group) => [
    `## ${group.replace(/:$/, '')}`,
    ...program.commands
      .filter((command) => command.helpGroup() === group)
      .flatMap((command) => section(command, 'troth')),
  ]);
  const firstOfEach = shared.filter((option) => option === shared.find(({ long }) => long === option.long));
  return `${[introduction, ...termTable(program, firstOfEach), ...sections].join('\n\n')}\n`;
}

/** @param {Option} option */
const isShared = (option) => option.helpGroupHeading === SHARED_GROUP && !option.hidden;

/**
 * @param {Command} command
 * @param {string} parent
 * @returns {string[]}
 */
function section(command, parent) {
  const name = `${parent} ${command.name()}`;
  const own = command.options.filter((option) => !option.hidden && !isShared(option));
  const notes = textAfterHelp(command);
  return [
    `### ${name.replace('troth ', '')}`,
    `\`${name} ${command.usage()}\``,
    escaped(command.description()) +
      (command.options.some(isShared) ? ' It takes the [broker flags](#broker-flags).' : ''),
    ...termTable(command, own),
    ...(notes === '' ? [] : [`\`\`\`\n${notes}\n\`\`\``]),
    ...command.commands.flatMap((subcommand) => section(subcommand, name)),
  ];
}

/**
 * @param {Command} command
 * @param {Option[]} options
 */
function termTable(command, options) {
  const help = command.createHelp();
  const rows = [
    ...command.registeredArguments.map((argument) => row(argument.name(), help.argumentDescription(argument))),
    ...options.map((option) =>
      row(option.flags, help.optionDescription(option) + (option.mandatory ? ' (required)' : '')),
    ),
  ];
  return rows.length === 0 ? [] : [['| Argument or flag | Meaning |', '| --- | --- |', ...rows].join('\n')];
}

/** @type {(term: string, meaning: string) => string} */
const row = (term, meaning) => `| \`${term.replaceAll('|', '\\|')}\` | ${escaped(meaning).replaceAll('\n', ' ')} |`;

/** @param {string} text */
const escaped = (text) => text.replace(/[|<*]/g, '\\$&');

/** @param {Command} command */
function textAfterHelp(command) {
  let text = '';
  command.configureHelp({ formatHelp: () => '' }).configureOutput({ writeOut: (more) => (text += more) });
  command.outputHelp();
  const lines = text.trim();
  return lines.startsWith('Examples:') ? lines.replace(/^Examples:\n/, '').replace(/^ {2}/gm, '') : lines;
}
