import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { startOrders } from '../../examples/shop/orders/start.js';
import { writeWebPact } from '../../examples/shop/web/write-pact.js';
import { testBroker } from '../support/broker.js';
import { root } from '../support/commands.js';
import { folderWith } from '../support/folders.js';
import { blocksOf, shellIn } from './pages.js';

const page = 'docs/pipelines.md';
const [githubProvider, gitlabProvider, githubConsumer, gitlabConsumer] = blocksOf(page, 'yaml').map((text) =>
  parse(text),
);

const ofGitHub = ({ jobs }) => Object.values(jobs).map(({ steps }) => steps.flatMap(({ run }) => run ?? []));
const ofGitLab = (jobs) => Object.values(jobs).flatMap(({ script }) => (script ? [script] : []));

test.each([
  {
    name: 'GitHub Actions',
    provider: ofGitHub(githubProvider),
    consumer: ofGitHub(githubConsumer),
    variables: {
      GITHUB_SHA: 'c0ffee',
      GITHUB_REF: 'refs/heads/main',
      GITHUB_REF_NAME: 'main',
      GITHUB_STEP_SUMMARY: 'summary.md',
    },
  },
  {
    name: 'GitLab',
    provider: ofGitLab(gitlabProvider),
    consumer: ofGitLab(gitlabConsumer),
    variables: { CI_COMMIT_SHA: 'c0ffee', CI_COMMIT_REF_NAME: 'main' },
  },
])(
  'the pipelines for $name take a provider and its consumer to production',
  async ({ provider, consumer, variables }) => {
    const broker = await testBroker();
    const orders = await startOrders();
    onTestFinished(orders.close);
    const folder = folderWith({ 'openapi.yaml': readFileSync(join(root, 'examples/shop/orders/openapi.yaml')) });
    await writeWebPact(join(folder, 'pacts'));
    const elsewhere = { GITHUB_SHA: '', GITHUB_REF: '', GITHUB_HEAD_REF: '' };
    const shell = shellIn(folder, { PACT_BROKER_BASE_URL: broker.url, ...elsewhere, ...variables });

    const jobs = [consumer[0], provider[0], provider[1], consumer[1]];
    const lines = jobs.flat().flatMap((line) => /^npx (troth .*)/s.exec(line)?.[1] ?? []);
    for (const line of [...blocksOf(page, 'sh'), ...lines]) {
      const { code, stdout, stderr } = await shell(line.replaceAll('http://127.0.0.1:8080', orders.url));
      expect(code, `${line}\n${stdout}${stderr}`).toBe(0);
    }

    const live = { number: 'c0ffee', branch: 'main', environments: [{ name: 'production' }] };
    expect(
      (await broker.get('/can-i-deploy?pacticipant=web&version=c0ffee&environment=production')).matrix,
    ).toMatchObject([{ consumer: { version: live }, provider: { version: live }, evidence: 'replay' }]);
  },
);
