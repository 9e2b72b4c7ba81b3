import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { ROOT } from './support/project.js';

const SRC = join(ROOT, 'src');
const LAYERS = [
  'diagnostics',
  'resources',
  'definitions',
  'readers',
  'environment',
  'expression',
  'reflection',
  'conversion',
  'planning',
  'factory',
  'context',
];

test.each(LAYERS)('%s imports only itself and the folders above it', (layer) => {
  const allowed = LAYERS.slice(0, LAYERS.indexOf(layer) + 1);
  const files = readdirSync(join(SRC, layer), { recursive: true }).filter((file) => file.endsWith('.ts'));
  const strays = files.flatMap((file) => {
    const path = join(SRC, layer, file);
    const code = readFileSync(path, 'utf8').replace(/\/\*[^]*?\*\//g, '');
    return Array.from(code.matchAll(/(?:from |import\()'(\.[^']+)'/g), ([, specifier]) =>
      relative(SRC, join(dirname(path), specifier)),
    )
      .filter((target) => !allowed.includes(target.split(sep)[0]))
      .map((target) => `${file} imports ${target}`);
  });
  expect(files).not.toEqual([]);
  expect(strays).toEqual([]);
});

test('what a compiled application imports does not load planning', () => {
  const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const entries = Object.keys(exports).flatMap(
    (path) => /^\.\/(?!testing|vitest)([a-z]+)$/.exec(path)?.[1] ?? [],
  );
  const loadsPlanning = (entry) => {
    const files = new Set([join(ROOT, 'dist', `${entry}.js`)]);
    for (const file of files) {
      for (const [, path] of readFileSync(file, 'utf8').matchAll(/^import .*?"(\.[^"]+)";$/gm))
        files.add(join(dirname(file), path));
    }
    return files.has(join(ROOT, 'dist/chunks/planning.js'));
  };
  expect(['index', ...entries].filter(loadsPlanning)).toEqual(['index']);
});
