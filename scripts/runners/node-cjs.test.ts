import { after, mock, test } from 'node:test';

mock.module('./app/rates.ts', { namedExports: { rateOf: () => 7 } });
mock.module('./app/clock.ts', { namedExports: { today: () => 'Monday' } });
const { defineChecks } = require('./app/checks.ts') as typeof import('./app/checks.js');

defineChecks({
  test,
  afterAll: after,
  spyOnAdd(ledger) {
    const spy = mock.method(ledger, 'add');
    return () => spy.mock.callCount();
  },
});
