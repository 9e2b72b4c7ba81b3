// Runs one suite, scripts/runners/app/checks.ts, under each test runner, against an installed package.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SOURCES = fileURLToPath(new URL('runners', import.meta.url));
/** All of these run on Node 20. ts-jest needs the compiler API of TypeScript 5. */
const PACKAGES = [
  '@babel/plugin-proposal-decorators@7.29.17',
  '@babel/plugin-transform-modules-commonjs@7.29.17',
  '@babel/preset-typescript@7.29.17',
  '@types/node@20.19.43',
  'jest@30.5.2',
  'ts-jest@29.4.15',
  'typescript@5.9.3',
  'vite@8.4.4',
  'vitest@4.1.12',
];
/** A runner that is still going after this long is held open by a handle. */
const PATIENCE = 120_000;

const JEST = '../node_modules/jest/bin/jest.js';
const VITEST = ['../node_modules/vitest/vitest.mjs', 'run'];
const NODE_TEST = ['--experimental-test-module-mocks', '--test', '--test-reporter=tap'];
const moduleNameMapper = { '^(\\.{1,2}/.*)\\.js$': '$1' };
/** Vite 8 transforms no others. */
const LEGACY_DECORATORS = { experimentalDecorators: true };
const JEST_PASSED = /Tests: +(\d+) passed, \1 total/;
const NODE_PASSED = /# pass [1-9]\d*\n# fail 0\n# cancelled 0/;

const babel = (...plugins) => ({
  presets: ['@babel/preset-typescript'],
  plugins: [['@babel/plugin-proposal-decorators', { version: '2023-11' }], ...plugins],
});

const RUNNERS = {
  'Jest with ES modules': {
    test: 'jest-esm.test.ts',
    manifest: { type: 'module', babel: babel(), jest: { moduleNameMapper, extensionsToTreatAsEsm: ['.ts'] } },
    args: ['--experimental-vm-modules', JEST],
    expected: JEST_PASSED,
  },
  'Jest with ts-jest': {
    test: 'jest-cjs.test.ts',
    manifest: { jest: { moduleNameMapper, preset: 'ts-jest' } },
    args: [JEST],
    expected: JEST_PASSED,
  },
  'Jest with Babel': {
    test: 'jest-cjs.test.ts',
    manifest: { babel: babel('@babel/plugin-transform-modules-commonjs'), jest: { moduleNameMapper } },
    args: [JEST],
    expected: JEST_PASSED,
  },
  Vitest: {
    test: 'vitest.test.ts',
    manifest: { type: 'module' },
    files: { 'vitest.config.js': "export default { test: { setupFiles: ['beanwire/vitest'] } };" },
    options: LEGACY_DECORATORS,
    args: VITEST,
    expected: /Tests +(\d+) passed \(\1\)/,
  },
  'Vitest without the setup file': {
    test: 'vitest.test.ts',
    manifest: { type: 'module' },
    options: LEGACY_DECORATORS,
    args: VITEST,
    status: 1,
    expected: /Add setupFiles: \['beanwire\/vitest'\]/,
  },
  'node:test with ES modules': {
    test: 'node-esm.test.ts',
    manifest: { type: 'module' },
    args: ['--import=tsx', ...NODE_TEST, 'node-esm.test.ts'],
    expected: NODE_PASSED,
  },
  'node:test with CommonJS': {
    test: 'node-cjs.test.ts',
    manifest: {},
    args: ['--require=tsx/cjs', ...NODE_TEST, 'node-cjs.test.ts'],
    expected: NODE_PASSED,
  },
};

/** One installation serves all runners, each of which gets a folder within it. */
export function installRunners(project, tarball) {
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  const args = ['install', '--loglevel=error', '--no-audit', '--no-fund', tarball, ...PACKAGES];
  execFileSync('npm', args, { cwd: project, stdio: ['ignore', 'ignore', 'inherit'] });
  cpSync(join(SOURCES, 'packages'), join(project, 'node_modules'), { recursive: true });
}

export function checkRunners(project, names = Object.keys(RUNNERS)) {
  for (const name of names) {
    const { args, status = 0, expected, ...contents } = RUNNERS[name];
    const cwd = join(project, name.replace(':', ' '));
    writeApplication(cwd, contents);
    const env = { ...process.env, NO_COLOR: '1' };
    const run = spawnSync(process.execPath, args, { cwd, env, encoding: 'utf8', timeout: PATIENCE });
    const output = run.stdout + run.stderr;
    assert.ok(run.status === status && expected.test(output), `${name} ended with ${run.status}:\n${output}`);
    console.log(`${name}: as expected.`);
  }
}

function writeApplication(folder, { test, manifest, options, files }) {
  cpSync(join(SOURCES, 'app'), join(folder, 'app'), { recursive: true });
  cpSync(join(SOURCES, test), join(folder, test));
  const module = manifest.type === 'module' ? 'nodenext' : 'commonjs';
  const compilerOptions = { module, target: 'es2022', strict: true, esModuleInterop: true, types: ['node'] };
  const written = {
    'package.json': JSON.stringify(manifest),
    'tsconfig.json': JSON.stringify({ compilerOptions: { ...compilerOptions, ...options } }),
    ...files,
  };
  for (const [name, text] of Object.entries(written)) writeFileSync(join(folder, name), text);
}
