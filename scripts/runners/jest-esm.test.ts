import { afterAll, jest, test } from '@jest/globals';
import { expectOwnEntryOfPackage } from './app/package-checks.js';

jest.unstable_mockModule('./app/rates.js', () => ({ rateOf: () => 7 }));
jest.unstable_mockModule('./app/clock.js', () => ({ today: () => 'Monday' }));
const { defineChecks } = await import('./app/checks.js');

defineChecks({
  test,
  afterAll,
  spyOnAdd(ledger) {
    const spy = jest.spyOn(ledger, 'add');
    return () => spy.mock.calls.length;
  },
});

test('a package with two entries gives the one that the test has', () => expectOwnEntryOfPackage());
