import { execFileSync } from 'node:child_process';

/** Where a pull request's own branch has a variable, it comes before that of the branch it would be merged into. */
const branchVariables = [
  ...[
    'GITHUB_HEAD_REF',
    'GITHUB_REF',
    'BUILDKITE_BRANCH',
    'CIRCLE_BRANCH',
    'TRAVIS_PULL_REQUEST_BRANCH',
    'TRAVIS_BRANCH',
  ],
  ...[
    'CHANGE_BRANCH',
    'GIT_BRANCH',
    'GIT_LOCAL_BRANCH',
    'APPVEYOR_PULL_REQUEST_HEAD_REPO_BRANCH',
    'APPVEYOR_REPO_BRANCH',
  ],
  ...['CI_COMMIT_REF_NAME', 'BITBUCKET_BRANCH', 'SYSTEM_PULLREQUEST_SOURCEBRANCH', 'BUILD_SOURCEBRANCH'],
  ...['BUILD_SOURCEBRANCHNAME', 'CIRRUS_BRANCH', 'DRONE_SOURCE_BRANCH', 'CI_BRANCH'],
];

const commitVariables = [
  ...['GITHUB_SHA', 'BUILDKITE_COMMIT', 'CIRCLE_SHA1', 'TRAVIS_COMMIT', 'GIT_COMMIT', 'APPVEYOR_REPO_COMMIT'],
  ...[
    'CI_COMMIT_SHA',
    'CI_COMMIT_ID',
    'BITBUCKET_COMMIT',
    'BUILD_SOURCEVERSION',
    'CIRRUS_CHANGE_IN_REPO',
    'DRONE_COMMIT_SHA',
  ],
];

const buildUrlVariables = [
  'BUILDKITE_BUILD_URL',
  'CIRCLE_BUILD_URL',
  'TRAVIS_BUILD_WEB_URL',
  'BUILD_URL',
  'CI_PIPELINE_URL',
  'DRONE_BUILD_LINK',
];

/** The commit being built, from the CI system or else from git. */
export function detectCommit(env: NodeJS.ProcessEnv = process.env): string | undefined {
  // Buildkite says HEAD for a build that was started by hand.
  const commit = firstSet(commitVariables, env);
  return commit === undefined || commit === 'HEAD' ? askGit(['rev-parse', '--verify', 'HEAD'], env) : commit;
}

/** The branch being built, from the CI system or else from git. A detached HEAD has none. */
export function detectBranch(env: NodeJS.ProcessEnv = process.env): string | undefined {
  const named =
    firstSet(branchVariables, env) ?? askGit(['symbolic-ref', '--quiet', 'HEAD'], env) ?? soleBranchVariable(env);
  return named?.replace(/^(refs\/heads|(refs\/remotes\/)?origin)\//, '');
}

export function detectBuildUrl(env: NodeJS.ProcessEnv = process.env): string | undefined {
  const { GITHUB_SERVER_URL: server, GITHUB_REPOSITORY: repository, GITHUB_RUN_ID: run } = env;
  return server && repository && run ? `${server}/${repository}/actions/runs/${run}` : firstSet(buildUrlVariables, env);
}

/** What git prints, or nothing where there is no git, no repository or no answer. */
export function askGit(words: readonly string[], env: NodeJS.ProcessEnv = process.env): string | undefined {
  try {
    return (
      execFileSync('git', words, { env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] }).trim() || undefined
    );
  } catch {
    return undefined;
  }
}

function firstSet(names: readonly string[], env: NodeJS.ProcessEnv): string | undefined {
  return names.map((name) => env[name]?.trim()).find(Boolean);
}

/** Other CI systems check out a detached HEAD, and name the branch in a variable of their own. */
function soleBranchVariable(env: NodeJS.ProcessEnv): string | undefined {
  const names = Object.keys(env).filter((name) => name.endsWith('_BRANCH') && env[name]?.trim());
  return names.length === 1 ? firstSet(names, env) : undefined;
}
