// Bundles each entry point into dist/. Node loads a few large modules far faster than hundreds of small ones.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { generateValidators } from './generate-validators.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const PUBLIC_ENTRIES = ['index', 'beans', 'runtime'];

process.chdir(ROOT);
rmSync('dist', { recursive: true, force: true });
generateValidators();

const namespaces = readdirSync('src/modules').filter((name) => existsSync(`src/modules/${name}/index.ts`));
buildSync({
  entryPoints: [
    ...PUBLIC_ENTRIES.map((name) => ({ in: `src/${name}.ts`, out: name })),
    ...namespaces.map((name) => ({ in: `src/modules/${name}/index.ts`, out: `modules/${name}` })),
    { in: 'src/cli/main.ts', out: 'cli' },
  ],
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
  charset: 'ascii',
  logLevel: 'warning',
});

// Planning reads the declared types of our own beans from these, as it does for any package.
const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));
const flags = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types'];
execFileSync(process.execPath, [join(typescript, 'bin/tsc'), ...flags], { stdio: 'inherit' });
for (const name of PUBLIC_ENTRIES)
  writeFileSync(`dist/${name}.d.ts`, `export * from './types/${name}.js';\n`);
