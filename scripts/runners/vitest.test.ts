import { afterAll, test, vi } from 'vitest';
import { defineChecks } from './app/checks.js';
import { expectOwnEntryOfPackage } from './app/package-checks.js';

vi.mock('./app/rates.js', () => ({ rateOf: () => 7 }));
vi.mock('./app/clock.js', () => ({ today: () => 'Monday' }));

defineChecks({
  test,
  afterAll,
  spyOnAdd(ledger) {
    const spy = vi.spyOn(ledger, 'add');
    return () => spy.mock.calls.length;
  },
});

test('a package with two entries gives the one that the test has', () => expectOwnEntryOfPackage());
