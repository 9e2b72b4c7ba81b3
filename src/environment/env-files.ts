import { resolve } from 'node:path';
import { Environment, type EnvironmentOptions } from './environment.js';
import { readPropertyFile } from './property-files/read-property-file.js';
import { type PropertyEntry, processVariables } from './property-source.js';

/** The variables of some env files. Later files win. */
export function readEnvFiles(files: readonly string[] = []): Map<string, PropertyEntry> {
  return new Map(files.flatMap((file) => [...readPropertyFile(resolve(file), { format: 'env' })]));
}

/** The environment that some options describe, over the variables of this process. */
export function environmentOf(options: EnvironmentOptions, parent?: Environment): Environment {
  return new Environment(options, processVariables(readEnvFiles(options.envFiles)), parent);
}
