import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { detectBranch, detectBuildUrl, detectCommit } from '../../client/detect-version.js';
import { folderWith } from '../support/folders.js';

const detect = (env) => [detectCommit(env), detectBranch(env), detectBuildUrl(env)];

test.each([
  [{ GITHUB_SHA: 'c', GITHUB_HEAD_REF: '', GITHUB_REF: 'refs/heads/feat/x' }, undefined],
  [{ GITHUB_SHA: 'c', GITHUB_HEAD_REF: 'feat/x', GITHUB_REF: 'refs/pull/1/merge' }, undefined],
  [{ CI_COMMIT_SHA: 'c', CI_COMMIT_REF_NAME: 'feat/x', CI_PIPELINE_URL: 'url' }, 'url'],
  [{ GIT_COMMIT: 'c', GIT_BRANCH: 'origin/feat/x', BUILD_URL: 'url' }, 'url'],
  [{ CIRCLE_SHA1: 'c', CIRCLE_BRANCH: 'feat/x', CIRCLE_BUILD_URL: 'url' }, 'url'],
  [{ TRAVIS_COMMIT: 'c', TRAVIS_BRANCH: 'main', TRAVIS_PULL_REQUEST_BRANCH: 'feat/x' }, undefined],
  [{ BUILD_SOURCEVERSION: 'c', BUILD_SOURCEBRANCH: 'refs/heads/feat/x', BUILD_SOURCEBRANCHNAME: 'x' }, undefined],
])('reads %j', (env, buildUrl) => {
  expect(detect(env)).toEqual(['c', 'feat/x', buildUrl]);
});

test('asks git outside CI, and finds no branch on a detached head', () => {
  const folder = folderWith();
  const env = { PATH: process.env.PATH, GIT_DIR: join(folder, '.git'), GIT_WORK_TREE: folder };
  const git = (line) => execFileSync('git', line.split(' '), { env, cwd: folder, encoding: 'utf8' }).trim();
  expect(detect(env)).toEqual([undefined, undefined, undefined]);

  git('init --quiet --initial-branch feat/x');
  git('-c user.name=test -c user.email=test@example.org commit --quiet --allow-empty --message first');
  const commit = git('rev-parse HEAD');
  expect(detect(env)).toEqual([commit, 'feat/x', undefined]);

  git('checkout --quiet --detach');
  expect(detect(env)).toEqual([commit, undefined, undefined]);
  expect(detectBranch({ ...env, SOME_CI_BRANCH: 'main' })).toBe('main');
});
