import { dirname } from 'node:path';
import type { Source } from '../../diagnostics/position.js';
import { type Problem, Problems } from '../../diagnostics/problem.js';
import type { Planning } from '../../planning/planning.js';
import { Workspace, type WorkspaceOptions } from '../../planning/workspace.js';
import type { Format } from '../../readers/report.js';
import type { Reflector } from '../../reflection/reflector.js';

/** Problems after which a place may look untyped although it has a type. */
const HIDE_TYPES = new Set([
  'missing-class',
  'unknown-module',
  'unknown-export',
  'unknown-parent',
  'unknown-property',
]);

/** Loads one document as an application, under each of its profiles in turn. It runs no user code. */
export class Planner {
  readonly #options: WorkspaceOptions;
  /** Between them, these turn on every block that is not too particular. */
  readonly #profileSets: (readonly string[] | undefined)[];
  #reflector: Reflector | undefined;

  constructor(source: Source, options: WorkspaceOptions) {
    this.#options = { ...options, classpath: options.classpath ?? [dirname(source.file)] };
    const sets = new Map([['', options.profiles]]);
    // A set may lead to blocks that the earlier ones did not, and the loop goes on to those.
    for (const profiles of sets.values()) {
      for (const expressions of this.#load(source, 'yaml', profiles).documents.profiles) {
        const names = wantedNames(expressions.join(' '));
        if (names.length > 0) sets.set(names.join(), names);
      }
    }
    this.#profileSets = [...sets.values()];
  }

  /** `source` stands in for its file. */
  workspaces(source: Source, format: Format): Workspace[] {
    return this.#profileSets.map((profiles) => this.#load(source, format, profiles));
  }

  #load(source: Source, format: Format, profiles: readonly string[] | undefined): Workspace {
    const overlay = (file: string): Source | undefined => (file === source.file ? source : undefined);
    const workspace = new Workspace({ ...this.#options, profiles }, { overlay, reflector: this.#reflector });
    this.#reflector = workspace.reflector;
    workspace.load([source.file], new Problems(), format);
    return workspace;
  }
}

/** The names in a profile expression that it does not negate. */
function wantedNames(expression: string): string[] {
  const wanted = expression.replace(/!\s*(?:\([^()]*\)|[^\s,;!&|()]+)/g, ' ');
  return [...new Set(wanted.match(/[^\s,;!&|()]+/g))].sort();
}

/** Whether the declared types of a bean could all be looked up. */
export function isUnderstood(name: string, { errorsByBean, definitions }: Planning): boolean {
  const { broken, factoryBean } = definitions.get(name) ?? {};
  const hidesTypes = ({ code, position }: Problem): boolean =>
    HIDE_TYPES.has(code) || (factoryBean !== undefined && position === factoryBean.position);
  return !broken && !errorsByBean.get(name)?.some(hidesTypes);
}
