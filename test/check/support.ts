import { check } from '../../src/check/check.js';
import { formatJson } from '../../src/check/formats/json.js';
import { project } from '../support/project.js';

export const CLASSES = {
  'classes.ts': `
    export class Pool { size = 10; }
    export class Users { constructor(readonly pool: Pool) {} }
    export class Loose { constructor(readonly setting: unknown) {} }`,
};

export function within(folder, action) {
  const before = process.cwd();
  process.chdir(folder);
  try {
    return action();
  } finally {
    process.chdir(before);
  }
}

/** Checks a new project in this process, and gives the JSON report. */
export function reportOn(files, targets = ['.'], options = {}) {
  return within(project({ ...CLASSES, ...files }), () => JSON.parse(formatJson(check(targets, options))));
}

export function placesOf({ problems }) {
  return problems.map(({ file, line, code }) => (file ? `${file}:${line} ${code}` : code));
}
