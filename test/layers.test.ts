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
