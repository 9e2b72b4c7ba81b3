// Bundles each entry point into dist/. Node loads a few large modules far faster than hundreds of small ones.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import { generateValidators } from './generate-validators.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const { exports: exported } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
/** `beanwire/aop` is built from `src/aop.ts`. */
const PUBLIC_ENTRIES = Object.keys(exported).flatMap(
  (path) => /^\.\/?([a-z]*)$/.exec(path)?.[1].replace(/^$/, 'index') ?? [],
);

/** Each takes its files, and whatever they import that no earlier one has. The rest goes with its command. */
const CHUNKS = [
  [
    'core',
    /src[\\/](?:compiled[\\/]create-context|reflection[\\/]pick-export|factory[\\/]async-local-scope|resources[\\/]own-files|planning[\\/]dependencies\.|context[\\/]incidents)/,
  ],
  ['decorators', /src[\\/]decorators[\\/]/],
  ['properties', /src[\\/](?:environment[\\/]|compiled[\\/]property-sources|conversion[\\/]bound-paths)/],
  ['expressions', /src[\\/](?:expression[\\/]|factory[\\/]resolve-expression)/],
  ['xml', /src[\\/]readers[\\/](?:xml[\\/]parse-xml|report)/],
  ['planning', /src[\\/](?:planning|readers|reflection|context[\\/]application-context)/],
  ['supervisor', /src[\\/]cli[\\/]supervisor/],
];

/** The graph page's script and style are imported as text. */
const TEXT_IMPORTS = {
  name: 'text-imports',
  load: (id) =>
    /[\\/]page[\\/][^\\/]+\.(?:css|js)$/.test(id)
      ? { code: readFileSync(id, 'utf8'), moduleType: 'text' }
      : null,
};

const REQUIRE = 'process.getBuiltinModule("node:module").createRequire(import.meta.url)';

/**
 * Importing a built-in module makes Node load all that it could export, and one character outside ASCII
 * doubles the size of a source in memory. Together that is a tenth of a small application's start.
 * Commander is CommonJS, and importing that starts a lexer of Node's that requiring it does not need.
 */
const QUICK_TO_LOAD = {
  name: 'quick-to-load',
  renderChunk: (code) =>
    code
      .replace(
        /^import (\{.*\}) from ("node:[\w/]+");$/gm,
        (_, names, id) => `const ${names.replaceAll(' as ', ': ')} = process.getBuiltinModule(${id});`,
      )
      // This also keeps `jest.mock('node:fs')` from us. Only `require` gives Jest 29's own `node:module`.
      .replace(
        /(?<=^(?:let|const) \w+ = )require(?=\("node:(?!module)[\w/]+"\);$)/gm,
        'process.getBuiltinModule',
      )
      .replace(
        /^import (\{.*\}) from "commander";$/gm,
        (_, names) => `const ${names.replaceAll(' as ', ': ')} = ${REQUIRE}("commander");`,
      )
      .replace(
        /[\u0080-\uffff]/g,
        (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
      ),
};

process.chdir(ROOT);
rmSync('dist', { recursive: true, force: true });
generateValidators();

const namespaces = readdirSync('src/modules').filter((name) => existsSync(`src/modules/${name}/index.ts`));
const entries = Object.fromEntries([
  ...PUBLIC_ENTRIES.map((name) => [name, `src/${name}.ts`]),
  ...namespaces.map((name) => [`modules/${name}`, `src/modules/${name}/index.ts`]),
  ['cli', 'src/cli/main.ts'],
]);
const settings = {
  platform: 'node',
  external: (id) => !id.startsWith('.') && !isAbsolute(id) && !id.startsWith('src/'),
  plugins: [TEXT_IMPORTS, QUICK_TO_LOAD],
  transform: { target: 'node20.19' },
};
await build({
  ...settings,
  input: entries,
  output: {
    dir: 'dist',
    chunkFileNames: 'chunks/[name].js',
    comments: false,
    codeSplitting: {
      groups: CHUNKS.map(([name, test], index) => ({ name, test, priority: CHUNKS.length - index })),
    },
  },
});

// For Jest's CommonJS mode, which cannot require an ES module. Node and bundlers match an earlier condition.
const required = PUBLIC_ENTRIES.filter((name) => exported[name === 'index' ? '.' : `./${name}`].require);
await build({
  ...settings,
  input: Object.fromEntries(required.map((name) => [name, entries[name]])),
  output: {
    dir: 'dist/cjs',
    format: 'cjs',
    entryFileNames: '[name].cjs',
    chunkFileNames: 'chunks/[name].cjs',
    comments: false,
  },
});

// Planning reads the declared types of our own beans from these, as it does for any package.
const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));
const flags = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types'];
execFileSync(process.execPath, [join(typescript, 'bin/tsc'), ...flags], { stdio: 'inherit' });
for (const name of PUBLIC_ENTRIES)
  writeFileSync(`dist/${name}.d.ts`, `export * from './types/${name}.js';\n`);
