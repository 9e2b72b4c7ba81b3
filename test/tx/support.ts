import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, project } from '../support/project.js';

/** A project with beanwire installed. */
export function application(files, name) {
  const folder = project(files, name);
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/beanwire'), 'junction');
  return folder;
}
