import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { claimFolder } from './harness/application.js';
import { BenchError } from './harness/errors.js';
import { targetTable } from './harness/figures.js';
import { describeMachine, inspectMachine } from './harness/machine.js';
import { measure } from './harness/measure.js';
import { USAGE, readOptions, selectContenders } from './harness/options.js';
import { aop } from './suites/aop.js';
import { check } from './suites/check.js';
import { churn } from './suites/churn.js';
import { prototype, singleton } from './suites/lookups.js';
import { repositories } from './suites/repositories.js';
import { scale } from './suites/scale.js';
import { startup } from './suites/startup.js';
import { transactions } from './suites/transactions.js';
import { web } from './suites/web.js';

const SUITES = [startup, singleton, prototype, scale, churn, check, aop, web, transactions, repositories];

try {
  const options = readOptions(process.argv.slice(2), SUITES);
  if (options.help) console.log(`${USAGE}\n\nSuites: ${SUITES.map(({ name }) => name).join(', ')}`);
  else run(options);
} catch (error) {
  if (!(error instanceof BenchError)) throw error;
  console.error(error.message);
  process.exitCode = error.exitCode;
}

function run(options) {
  const entries = selectContenders(options);
  const record = { date: new Date().toISOString(), machine: inspectMachine(), suites: {} };
  const folder = options.keep ? resolve(options.keep) : mkdtempSync(join(tmpdir(), 'beanwire-bench-'));
  claimFolder(folder);
  try {
    console.log(`# Benchmarks\n\n${describeMachine(record.machine)}`);
    for (const entry of entries) {
      record.suites[entry.suite.name] = runSuite(entry, folder, options.rounds ?? entry.suite.rounds);
      // Written after each suite, so that a later failure loses nothing.
      if (options.json) writeFileSync(options.json, `${JSON.stringify(record, null, 2)}\n`);
    }
  } finally {
    if (!options.keep) rmSync(folder, { recursive: true });
  }
}

function runSuite(entry, folder, rounds) {
  const { name, method } = entry.suite;
  const results = measure(entry, folder, rounds);
  const { table, targets } = entry.suite.report(results);
  const count =
    rounds === 1 ? 'One round.' : `Medians of ${rounds} rounds; a spread is the lowest to the highest.`;
  console.log(`\n## ${name}\n\n${method} ${count}\n\n${table}`);
  if (targets.length > 0) console.log(`\n${targetTable(targets)}`);
  return { rounds, results, targets };
}
