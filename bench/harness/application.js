import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { BenchError, UsageError } from './errors.js';
import { BENCH, PACKAGE_FOLDERS } from './packages.js';

const MARKER = '.beanwire-bench';
const TIMEOUT_MILLISECONDS = 10 * 60_000;

// These two would add the same time to every process, and so pull each ratio toward 1.
const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

/** Applications replace what is in their way, so only a folder that is empty or already ours will do. */
export function claimFolder(folder) {
  mkdirSync(folder, { recursive: true });
  const names = readdirSync(folder);
  if (names.length > 0 && !names.includes(MARKER))
    throw new UsageError(`${folder} holds other files. Give --keep a new or empty folder.`);
  writeFileSync(join(folder, MARKER), '');
}

/** A generated project, with the probes copied in and with beanwire and the peers linked into node_modules. */
export class Application {
  #folder;

  constructor(folder) {
    this.#folder = folder;
    if (existsSync(folder)) rmSync(folder, { recursive: true });
    cpSync(join(BENCH, 'probes'), folder, { recursive: true });
    this.write({ 'package.json': '{ "private": true, "type": "module" }\n' });
    for (const [name, target] of PACKAGE_FOLDERS) {
      const link = join(folder, 'node_modules', name);
      mkdirSync(dirname(link), { recursive: true });
      symlinkSync(target, link, 'junction');
    }
  }

  write(files) {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(this.#folder, name), text);
  }

  /** Runs Node here, and gives its output and the time from spawning it to its exit. */
  node(args, { exitCode = 0 } = {}) {
    const start = performance.now();
    const { status, signal, error, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd: this.#folder,
      env: ENVIRONMENT,
      encoding: 'utf8',
      timeout: TIMEOUT_MILLISECONDS,
      maxBuffer: 2 ** 28,
    });
    const milliseconds = performance.now() - start;
    if (status === exitCode) return { milliseconds, stdout, json: () => parseReport(stdout) };
    const ending = error?.message ?? signal ?? `exit code ${status}`;
    const output = `${stderr ?? ''}${stdout ?? ''}`.slice(0, 4000);
    throw new BenchError(`node ${args.join(' ')} ended with ${ending}\n${output}`);
  }
}

function parseReport(stdout) {
  try {
    return JSON.parse(stdout);
  } catch {
    throw new BenchError(`it should print one report, but printed: ${stdout.slice(0, 4000) || 'nothing'}`);
  }
}
