import { describe, expect, test } from 'vitest';
import { engines, testBroker } from '../support/broker.js';
import { canIDeploy, given, pactPath, versionPath } from '../support/given.js';
import { factsOf, q, remarksOf, rowsOf, yes } from './answers.js';

describe.each(engines)('the gate on %s', (engine) => {
  test('says no until the live provider has passed the pact, and says what to run', async () => {
    const broker = await testBroker(engine);
    await given(broker).deployed('orders', '4', 'production').pact('web', '7', 'orders');

    expect(await canIDeploy(broker, 'web', '7', 'production')).toMatchObject({
      summary: { deployable: null, success: 0, failed: 0, unknown: 1 },
      headline: 'No: web 7 cannot go to production yet.',
      reasons: [
        {
          kind: 'verification-missing',
          message:
            'orders 4 (live in production) has not verified the pact of web 7.\n' +
            'Waiting may help. If no build of orders 4 is about to verify it, run that version and verify it now.',
          waitingHelps: true,
          next: 'troth verify --provider orders --owed --provider-app-version 4 --publish --provider-base-url "$PROVIDER_BASE_URL"',
        },
      ],
    });

    await given(broker).verified('orders', '4', { of: ['web', '7'] });
    expect(factsOf(await canIDeploy(broker, 'web', '7', 'production'))).toEqual(yes);
  });

  test.each([
    [
      'never ran the pact',
      undefined,
      null,
      'verification-missing: orders 4 (live in production) has not verified the pact of web 7.',
    ],
    ['failed it', false, false, 'verification-failed: orders 4 (live in production) failed the pact of web 7.'],
  ])(
    'names the one of two live versions that %s, whatever rows are asked for',
    async (_, success, deployable, reason) => {
      const broker = await testBroker(engine);
      await given(broker)
        .deployed('orders', '4', 'production', { instance: 'blue' })
        .deployed('orders', '5', 'production', { instance: 'green' })
        .pact('web', '7', 'orders')
        .verified('orders', '5');
      if (success !== undefined) await given(broker).verified('orders', '4', { of: ['web', '7'], success });

      for (const display of [
        '',
        '&latestby=cvp',
        '&latestby=cp',
        '&latestby=cvpv&limit=1',
        '&success[]=true',
        '&latest=true',
      ]) {
        const answer = await broker.get(`/matrix?${q('web 7')}&environment=production${display}`);
        expect(factsOf(answer)).toEqual({ deployable, reasons: [reason] });
      }
      const { matrix } = await broker.get(`/matrix?${q('web 7')}&environment=production&latestby=cvp&limit=1`);
      expect(matrix.map(({ verificationResult }) => verificationResult?.success)).toEqual([success]);
    },
  );

  test('names the interactions that failed, and a version that would work', async () => {
    const broker = await testBroker(engine);
    await given(broker)
      .deployed('orders', '2.0.0', 'production')
      .pact('web', '7', 'orders', { edition: 'read a total' });
    const [{ _id }] = (await broker.get(pactPath('web', '7', 'orders'))).interactions;
    await given(broker)
      .verified('orders', '2.0.0', {
        of: ['web', '7'],
        success: false,
        testResults: [{ interactionId: _id, success: false }],
      })
      .verified('orders', '2.1.0', { of: ['web', '7'] })
      .verified('orders', 'experiment', { of: ['web', '7'], branch: 'feat/x' });

    expect((await canIDeploy(broker, 'web', '7', 'production')).reasons).toEqual([
      {
        kind: 'verification-failed',
        message:
          'orders 2.0.0 (live in production) failed the pact of web 7.\n  "read a total" failed\n' +
          'Waiting will not help. Fix orders, or release a web that does not need this. Or deploy orders 2.1.0 first; it has passed this pact.',
        waitingHelps: false,
        next: 'troth can-i-deploy --pacticipant orders --version 2.1.0 --to-environment production',
      },
    ]);
  });

  test('goes by the newest result of a pair', async () => {
    const broker = await testBroker(engine);
    await given(broker)
      .deployed('orders', '4', 'production')
      .pact('web', '7', 'orders')
      .verified('orders', '4')
      .verified('orders', '4', { success: false });
    const answer = await broker.get(`/matrix?${q('web 7')}&environment=production`);
    expect(answer.summary.deployable).toBe(false);
    expect(rowsOf(answer)).toEqual(['web 7, orders 4: false', 'web 7, orders 4: true']);
  });

  test('needs a provider to be there, but no consumer', async () => {
    const broker = await testBroker(engine);
    await given(broker).environment('production').pact('web', '7', 'orders').verified('orders', '4');
    expect(factsOf(await canIDeploy(broker, 'orders', '4', 'production'))).toEqual(yes);
    expect(factsOf(await canIDeploy(broker, 'web', '7', 'production'))).toEqual({
      deployable: null,
      reasons: ['provider-missing: web 7 needs orders, which has no version live in production.'],
    });
  });

  test('frees both sides once a consumer has stopped using a provider', async () => {
    const broker = await testBroker(engine);
    await given(broker)
      .pact('web', '1', 'orders')
      .verified('orders', '2', { success: false })
      .deployed('web', '1', 'production')
      .pact('web', '2', 'users')
      .verified('users', '1')
      .deployed('users', '1', 'production');
    expect((await canIDeploy(broker, 'orders', '2', 'production')).summary.deployable).toBe(false);
    expect(factsOf(await canIDeploy(broker, 'web', '2', 'production'))).toEqual(yes);

    await given(broker).deployed('web', '2', 'production');
    expect(factsOf(await canIDeploy(broker, 'orders', '2', 'production'))).toEqual(yes);
  });

  test('keeps a supported release in play when a newer version of it goes along', async () => {
    const broker = await testBroker(engine);
    await given(broker)
      .pact('app', '1', 'orders', { edition: 'old' })
      .verified('orders', '5', { success: false })
      .released('app', '1', 'production')
      .pact('app', '2', 'orders', { edition: 'new' })
      .verified('orders', '5');
    expect(factsOf(await broker.get(`/matrix?${q('app 2', 'orders 5')}&environment=production`))).toEqual({
      deployable: false,
      reasons: ['verification-failed: orders 5 failed the pact of app 1 (live in production).'],
    });
    expect(factsOf(await broker.get(`/matrix?${q('app 2', 'orders 5')}`))).toEqual(yes);
  });

  test('ignores only the pacticipant or the version that it is told to', async () => {
    const broker = await testBroker(engine);
    await given(broker)
      .pact('app', '1', 'orders', { edition: 'old' })
      .pact('app', '2', 'orders', { edition: 'new' })
      .released('app', '1', 'production')
      .released('app', '2', 'production')
      .version('orders', '5');
    const ask = (ignore) => broker.get(`/matrix?${q('orders 5')}&environment=production&${ignore}`);

    expect((await ask('ignore[][pacticipant]=app&ignore[][version]=1')).summary).toMatchObject({
      deployable: null,
      unknown: 1,
      ignored: 1,
    });
    expect((await ask('ignore[][pacticipant]=app')).summary).toMatchObject({
      deployable: true,
      unknown: 0,
      ignored: 2,
    });
    const mistyped = await ask('ignore[][pacticipant]=App');
    expect([mistyped.summary.deployable, remarksOf(mistyped)]).toEqual([
      null,
      ['There is nothing to ignore: App has no version.'],
    ]);
  });

  test('warns when a version has lost all its contracts', async () => {
    const broker = await testBroker(engine);
    await given(broker).environment('production').pact('web', '1', 'orders').version('web', '2');
    const answer = await canIDeploy(broker, 'web', '2', 'production');
    expect([answer.summary.deployable, remarksOf(answer)]).toEqual([
      true,
      ['web 2 has no contracts, but 1, the version before it on its branch, had some. Did its publish step fail?'],
    ]);
  });

  test('never takes a mistyped name for an empty place', async () => {
    const broker = await testBroker(engine);
    await given(broker).environment('production').version('orders', '4');
    const errorsOf = async (query) =>
      (({ status, body }) => [status, body.errors])(await broker.send('GET', `/matrix?${query}`));

    expect(await errorsOf(`${q('orders 4')}&environment=prodution`)).toEqual([
      400,
      ['There is no environment named "prodution". Did you mean "production"?'],
    ]);
    expect(await errorsOf(`${q('Orders 4')}&environment=production`)).toEqual([
      400,
      ['There is no pacticipant named "Orders". Did you mean "orders"?'],
    ]);
    expect(await errorsOf(`${q('orders 4')}&environment=`)).toEqual([
      400,
      ['environment is empty. Is a variable not set?'],
    ]);
    expect(factsOf(await canIDeploy(broker, 'orders', '9', 'production'))).toEqual({
      deployable: false,
      reasons: ['version-missing: orders has no version 9.'],
    });
  });

  test('judges against a tag, the main branch, or every version that has a tag', async () => {
    const broker = await testBroker(engine);
    await given(broker)
      .pact('web', '7', 'orders')
      .verified('orders', '3', { success: false })
      .verified('orders', '4')
      .verified('orders', '5', { success: false })
      .verified('orders', '6', { branch: 'feat/x' })
      .tagged('orders', '3', 'prod')
      .tagged('orders', '4', 'prod');
    const ask = async (query) => rowsOf(await broker.get(`/matrix?${query}&latestby=cvpv`));

    expect(await ask(`${q('web 7')}&latest=true&tag=prod`)).toEqual(['web 7, orders 4: true']);
    expect(await ask(`${q('web 7')}&latest=true&mainBranch=true`)).toEqual(['web 7, orders 5: false']);
    expect(await ask(`${q('web 7')}&latest=true`)).toEqual(['web 7, orders 6: true']);
    expect(await ask(`${q('web 7', 'orders')}&q[][tag]=prod`)).toEqual([
      'web 7, orders 3: false',
      'web 7, orders 4: true',
    ]);
    expect(await ask(`${q('web 7', 'orders')}&q[][branch]=main&q[][tag]=prod&q[][latest]=true`)).toEqual([
      'web 7, orders 4: true',
    ]);

    await broker.call('DELETE', versionPath('orders', '4'));
    expect(await ask(`${q('web 7')}&latest=true&tag=prod`)).toEqual(['web 7, orders 3: false']);
  });

  test("lists an integration's past, with one verdict however the rows are cut", async () => {
    const broker = await testBroker(engine);
    await given(broker)
      .pact('web', '1', 'orders', { edition: 'old' })
      .verified('orders', '1', { success: false })
      .verified('orders', '2', { success: false })
      .verified('orders', '2')
      .pact('web', '2', 'orders', { edition: 'new' })
      .verified('orders', '2');
    const shown = {
      '': ['web 2, orders 2: true', 'web 1, orders 2: true', 'web 1, orders 2: false', 'web 1, orders 1: false'],
      'latestby=cvpv': ['web 2, orders 2: true', 'web 1, orders 2: true', 'web 1, orders 1: false'],
      'latestby=cvp': ['web 2, orders 2: true', 'web 1, orders 2: true'],
      'latestby=cp': ['web 2, orders 2: true'],
      'latestby=cvpv&success[]=false': ['web 1, orders 1: false'],
      'limit=1': ['web 2, orders 2: true'],
    };
    for (const [display, rows] of Object.entries(shown)) {
      const answer = await broker.get(`/matrix?${q('web', 'orders')}&${display}`);
      expect(rowsOf(answer), display).toEqual(rows);
      expect(answer.summary).toMatchObject({ deployable: false, success: 2, failed: 1, unknown: 0 });
    }
    expect(rowsOf(await broker.get(`/matrix?${q('orders 1')}`))).toEqual(['web 1, orders 1: false']);
  });
});
