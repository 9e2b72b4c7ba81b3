import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Command } from 'commander';
import { convertDocument } from '../convert/convert-document.js';
import { errorOf } from '../diagnostics/errors.js';
import { displayPath } from '../diagnostics/position.js';
import { formatOf, formatOfName } from '../readers/recognise.js';
import type { Format } from '../readers/report.js';
import { readSource } from '../resources/read-source.js';
import { type DocumentFlags, workspaceOptions } from './options.js';
import { printProblems } from './output.js';

export interface ConvertFlags extends DocumentFlags {
  readonly to?: Format;
  readonly out?: string;
  readonly force?: boolean;
}

/** `ioc convert`. */
export function convert(file: string, flags: ConvertFlags, command: Command): void {
  const source = readSource(resolve(file));
  const from = formatOf(source);
  const to = from === 'xml' ? 'yaml' : 'xml';
  if (flags.to === from) command.error(`error: '${file}' is ${from.toUpperCase()} already`);
  const out = flags.out === undefined || flags.out === '-' ? undefined : resolve(flags.out);
  if (out !== undefined && (formatOfName(out) === from || out.toLowerCase().endsWith('.json'))) {
    command.error(`error: the result is ${to.toUpperCase()}, so give --out a name that ends in .${to}`);
  }

  const text = convertDocument(source, to, {
    ...workspaceOptions(flags),
    onWarning: (warning) => printProblems([warning]),
  });
  if (out === undefined) return void process.stdout.write(text);
  save(out, text, flags.force ?? false);
  process.stderr.write(`Wrote ${displayPath(out)}.\n`);
  if (dirname(out) !== dirname(source.file)) {
    process.stderr.write('It is in another folder: correct its relative imports, classes and locations.\n');
  }
}

function save(file: string, text: string, mayReplace: boolean): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text, { flag: mayReplace ? 'w' : 'wx' });
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    const exists = code === 'EEXIST' && syscall === 'open';
    throw errorOf({
      code: 'unwritable-file',
      message: `file '${displayPath(file)}' ${exists ? 'exists already' : `cannot be written (${code})`}`,
      remedy: exists ? 'Name another, or add --force to replace it.' : 'Check the path and its permissions.',
    });
  }
}
