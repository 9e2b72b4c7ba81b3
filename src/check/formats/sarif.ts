import { readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PROBLEM_CODES } from '../../diagnostics/codes.js';
import type { Position } from '../../diagnostics/position.js';
import { ownFile } from '../../resources/own-files.js';
import type { Report, ReportedProblem } from '../report.js';
import { pathBelow, proseOf, regionOf, repositoryRoot } from './shared.js';

const SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';
const ROOT_ID = 'SRCROOT';
const CODES = Object.keys(PROBLEM_CODES);

/** A SARIF 2.1.0 log with one run. */
export function formatSarif({ problems }: Report): string {
  const { version } = JSON.parse(readFileSync(ownFile('package.json'), 'utf8')) as { version: string };
  const rules = Object.entries(PROBLEM_CODES).map(([id, text]) => ({ id, shortDescription: { text } }));
  const run = {
    tool: { driver: { name: 'beanwire', version, rules } },
    originalUriBaseIds: { [ROOT_ID]: { uri: fileUri(join(repositoryRoot(), sep)) } },
    columnKind: 'utf16CodeUnits',
    results: problems.map(resultOf),
  };
  return JSON.stringify({ $schema: SCHEMA, version: '2.1.0', runs: [run] }, null, 2);
}

function resultOf(problem: ReportedProblem): object {
  const { code, severity, position, related, bean, profiles } = problem;
  return {
    ruleId: code,
    ruleIndex: CODES.indexOf(code),
    level: severity,
    message: messageOf(proseOf(problem)),
    locations: position?.file ? [locationOf(position)] : [],
    relatedLocations: related
      ?.filter((place) => place.position.file !== '')
      .map((place, id) => ({ id, ...locationOf(place.position), message: messageOf(place.message) })),
    properties: { bean, profiles },
  };
}

/** In SARIF, a single brace belongs to a placeholder such as `{0}`. */
function messageOf(text: string): object {
  return { text: text.replace(/[{}]/g, '$&$&') };
}

function locationOf(position: Position): object {
  const path = pathBelow(repositoryRoot(), position.file);
  const artifactLocation =
    path === undefined
      ? { uri: fileUri(position.file) }
      : { uri: path.split('/').map(encodeURIComponent).join('/'), uriBaseId: ROOT_ID };
  const { line: startLine, column: startColumn, ...end } = regionOf(position);
  return { physicalLocation: { artifactLocation, region: { startLine, startColumn, ...end } } };
}

/** A URL may hold these characters as they are, but a URI may not. */
function fileUri(path: string): string {
  return pathToFileURL(path).href.replace(/[[\]^|]/g, encodeURIComponent);
}
