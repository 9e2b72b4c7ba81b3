import assert from 'node:assert/strict';
import { testContext } from 'beanwire/testing';
import { Pool } from 'two-faced';

/** Not for node:test: once a module is mocked, Node 20 resolves a `.ts` file's imports as if they were required. */
export async function expectOwnEntryOfPackage(): Promise<void> {
  const context = await testContext('app/beans.xml', { only: [Pool] });
  assert.ok(context.getBean('pool') instanceof Pool);
}
