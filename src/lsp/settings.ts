import { resolve } from 'node:path';
import { didYouMean } from '../diagnostics/suggest.js';
import type { WorkspaceOptions } from '../planning/workspace.js';

export interface Settings extends WorkspaceOptions {
  /** Documents that make one application although none imports the others. */
  readonly files?: readonly string[];
}

const PATH_LISTS = ['envFiles', 'classpath', 'files'] as const;
const KEYS: readonly string[] = ['profiles', 'properties', ...PATH_LISTS];

/** What the client's `initializationOptions` set. A mistake in one option leaves the others standing. */
export function readSettings(options: unknown, complain: (message: string) => void): Settings {
  const settings: Record<string, unknown> = {};
  for (const [key, value] of isRecord(options) ? Object.entries(options) : []) {
    const list = [value].flat();
    if (!KEYS.includes(key)) {
      complain(`There is no option '${key}'. ${didYouMean(key, KEYS, `Choose from ${KEYS.join(', ')}.`)}`);
    } else if (key === 'properties') {
      if (isRecord(value)) settings[key] = value;
      else if (list.length > 0) complain(`Write the option '${key}' like { "db.host": "localhost" }.`);
    } else if (list.every((item) => typeof item === 'string')) settings[key] = list;
    else complain(`Write the option '${key}' as a list of strings.`);
  }
  return settings;
}

/** Paths on the command line start from the working directory, and those of the client from `folder`. */
export function combineSettings(flags: Settings, client: Settings, folder: string): Settings {
  const paths = PATH_LISTS.map((key) => [
    key,
    [
      ...(flags[key] ?? []).map((path) => resolve(path)),
      ...(client[key] ?? []).map((path) => resolve(folder, path)),
    ],
  ]);
  return {
    ...Object.fromEntries(paths),
    profiles: [...(flags.profiles ?? []), ...(client.profiles ?? [])],
    properties: { ...flags.properties, ...client.properties },
  };
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
