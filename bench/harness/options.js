import { existsSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { UsageError } from './errors.js';

export const USAGE = `Usage: node bench/run.js [suite...] [options]

  --rounds <n>       rounds of each suite, in place of its own default
  --only <name,...>  only these contenders, and each suite's baseline; 'beanwire' names all of ours
  --json <file>      also write every sample and target there
  --keep <folder>    generate the applications there and leave them; see commands.txt in each`;

export function readOptions(args, allSuites) {
  const { values, positionals } = parse(args);
  const suites = [...new Set(positionals)].map((name) => {
    const suite = allSuites.find((candidate) => candidate.name === name);
    if (suite) return suite;
    throw new UsageError(`There is no suite '${name}'. Choose from: ${allSuites.map(nameOf).join(', ')}.`);
  });
  if (values.rounds !== undefined && !/^[1-9]\d*$/.test(values.rounds))
    throw new UsageError(`--rounds takes a whole number from 1 up, not '${values.rounds}'.`);
  if (
    values.json !== undefined &&
    (isFolder(resolve(values.json)) || !isFolder(dirname(resolve(values.json))))
  )
    throw new UsageError(`--json takes a file in a folder that exists, not '${values.json}'.`);
  if (values.keep !== undefined && existsSync(values.keep) && !isFolder(values.keep))
    throw new UsageError(`--keep takes a folder, and '${values.keep}' is a file.`);
  return {
    ...values,
    suites: suites.length > 0 ? suites : allSuites,
    rounds: values.rounds && Number(values.rounds),
    only: values.only?.flatMap((names) => names.split(',')),
  };
}

/** Gives each suite with the contenders that `--only` leaves it, and drops those that it leaves none. */
export function selectContenders({ suites, only }) {
  const entries = suites.map((suite) => ({ suite, ...suite.setUp() }));
  if (!only) return entries;
  const all = entries.flatMap(({ contenders }) => contenders);
  const unknown = only.find((name) => !all.some((contender) => isNamed(contender, name)));
  if (unknown !== undefined) {
    const names = [...new Set(all.map(nameOf))].join(', ');
    throw new UsageError(`There is no contender '${unknown}' in these suites. Choose from: ${names}.`);
  }
  const isChosen = (contender) => only.some((name) => isNamed(contender, name));
  return entries
    .filter(({ contenders }) => contenders.some(isChosen))
    .map((entry) => ({
      ...entry,
      contenders: entry.contenders.filter(
        (contender) => contender.role === 'baseline' || isChosen(contender),
      ),
    }));
}

function parse(args) {
  const options = {
    rounds: { type: 'string' },
    only: { type: 'string', multiple: true },
    json: { type: 'string' },
    keep: { type: 'string' },
    help: { type: 'boolean', short: 'h' },
  };
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new UsageError(`${error.message}\n\n${USAGE}`);
  }
}

function isNamed(contender, name) {
  return contender.name === name || contender.name.startsWith(`${name}-`);
}

function nameOf({ name }) {
  return name;
}

function isFolder(path) {
  return existsSync(path) && statSync(path).isDirectory();
}
