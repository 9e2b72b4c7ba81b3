import { afterAll, jest, test } from '@jest/globals';
import { defineChecks } from './app/checks.js';
import { expectOwnEntryOfPackage } from './app/package-checks.js';

jest.mock('./app/rates.js', () => ({ rateOf: () => 7 }));
jest.mock('./app/clock.js', () => ({ today: () => 'Monday' }));
// Documents are still read from the real file system.
jest.mock('node:fs');

defineChecks({
  test,
  afterAll,
  spyOnAdd(ledger) {
    const spy = jest.spyOn(ledger, 'add');
    return () => spy.mock.calls.length;
  },
});

test('a package with two entries gives the one that the test has', () => expectOwnEntryOfPackage());
