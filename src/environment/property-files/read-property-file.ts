import { basename, extname } from 'node:path';
import type { Position, Source } from '../../diagnostics/position.js';
import { readSource } from '../../resources/read-source.js';
import { flatten } from './flatten.js';
import { parseEnv } from './parse-env.js';
import { parseJson } from './parse-json.js';
import { parseProperties } from './parse-properties.js';
import { parseXmlProperties } from './parse-xml-properties.js';
import { parseYaml } from './parse-yaml.js';
import type { PropertyEntries } from './property-entry.js';

export { parseProperties };

export interface PropertyFileOptions {
  readonly encoding?: string;
  /** The place that names the file, which is blamed if the file is missing. */
  readonly requestedAt?: Position;
  /** Reads the file as a `.env` file, whatever its name. */
  readonly format?: 'env';
}

type Format = 'properties' | 'yaml' | 'json' | 'xml' | 'env';

const PARSERS: Record<Format, (source: Source) => PropertyEntries> = {
  properties: parseProperties,
  yaml: (source) => flatten(parseYaml(source)),
  json: (source) => flatten(parseJson(source)),
  xml: parseXmlProperties,
  env: parseEnv,
};

/** The keys and values of a file, in the format that its name tells. */
export function readPropertyFile(file: string, options: PropertyFileOptions = {}): PropertyEntries {
  const { encoding, requestedAt, format = formatOf(file) } = options;
  // Java wrote these files in Latin-1 for twenty years, and nothing in them says so.
  const fallbackEncoding = format === 'properties' ? 'windows-1252' : undefined;
  return PARSERS[format](readSource(file, { encoding, fallbackEncoding, requestedAt }));
}

/** Whether a file is named like `.env`, `.env.local` or `production.env`. */
export function isEnvFile(file: string): boolean {
  return formatOf(file) === 'env';
}

function formatOf(file: string): Format {
  const name = basename(file).toLowerCase();
  switch (extname(name)) {
    case '.yaml':
    case '.yml':
      return 'yaml';
    case '.json':
      return 'json';
    case '.xml':
      return 'xml';
    case '.properties':
      return 'properties';
    default:
      return name.endsWith('.env') || name.startsWith('.env.') ? 'env' : 'properties';
  }
}
