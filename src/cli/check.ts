import { type CheckOptions, check } from '../check/check.js';
import { formatGitHub } from '../check/formats/github.js';
import { formatJson } from '../check/formats/json.js';
import { formatSarif } from '../check/formats/sarif.js';
import { formatText } from '../check/formats/text.js';
import { type DocumentFlags, workspaceOptions } from './options.js';
import { EXIT, paintFor } from './output.js';

const FORMATS = { text: formatText, json: formatJson, sarif: formatSarif, github: formatGitHub };

export interface CheckFlags extends DocumentFlags {
  readonly format: keyof typeof FORMATS;
  readonly allProfiles?: boolean;
  readonly allowUnset?: boolean;
  readonly strict?: boolean;
  readonly watch?: boolean;
}

/** `ioc check`. Returns the exit code. */
export function printCheck(
  targets: readonly string[],
  flags: CheckFlags,
  options: CheckOptions = {},
): number {
  const { allProfiles, allowUnset, format, strict } = flags;
  const report = check(targets, { ...workspaceOptions(flags), allProfiles, allowUnset, ...options });
  process.stdout.write(`${FORMATS[format](report, paintFor(process.stdout))}\n`);
  const { errors, warnings } = report.summary;
  if (errors > 0) return EXIT.failure;
  if (!strict || warnings === 0) return EXIT.fine;
  if (format === 'text') process.stdout.write('With --strict, a warning fails the check.\n');
  return EXIT.failure;
}
