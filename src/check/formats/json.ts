import { type Position, displayPath } from '../../diagnostics/position.js';
import type { Report, ReportedProblem } from '../report.js';
import { regionOf } from './shared.js';

export function formatJson({ problems, summary }: Report): string {
  return JSON.stringify({ problems: problems.map(describe), summary }, null, 2);
}

function describe(problem: ReportedProblem): object {
  const { code, severity, message, remedy, position, bean, path, related, profiles, applications } = problem;
  return {
    code,
    severity,
    message,
    remedy,
    ...placeOf(position),
    bean,
    path: path && path.length > 1 ? path : undefined,
    related: related?.map((place) => ({ message: place.message, ...placeOf(place.position) })),
    profiles,
    applications: applications?.map(displayPath),
  };
}

function placeOf(position: Position | undefined): object {
  return position?.file ? { file: displayPath(position.file), ...regionOf(position) } : {};
}
