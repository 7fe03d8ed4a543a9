import { expect, test, vi } from 'vitest';
import { despiteMockRace } from '../../examples/shop/mock-race.js';

const race = new Error('The following request was expected but not received');

test('tests that lost the race are run again', async () => {
  const tests = vi.fn().mockRejectedValueOnce(race).mockResolvedValue(undefined);
  await despiteMockRace(tests);
  expect(tests).toHaveBeenCalledTimes(2);
});

test.each([
  [race, 5],
  [new Error('The total is wrong'), 1],
])('tests that keep failing with %s fail after %i runs', async (error, runs) => {
  const tests = vi.fn().mockRejectedValue(error);
  await expect(despiteMockRace(tests)).rejects.toBe(error);
  expect(tests).toHaveBeenCalledTimes(runs);
});
