import type { Block } from '../../definitions/block.js';
import { type Position, Source } from '../../diagnostics/position.js';
import type { Problem } from '../../diagnostics/problem.js';
import { plan } from '../../planning/passes.js';
import type { Planning } from '../../planning/planning.js';
import type { WorkspaceOptions } from '../../planning/workspace.js';
import { changedMeaning } from '../check-definitions.js';
import { findDifference } from '../difference.js';
import { offsetOf } from '../written-value.js';
import { findUses } from './find-uses.js';
import { Planner, isUnderstood } from './planner.js';
import {
  type Literal,
  type Spelling,
  type Spellings,
  guess,
  literalsIn,
  placeOf,
  spell,
} from './spell-literals.js';

export interface LiteralOptions extends WorkspaceOptions {
  /** Told when the meaning of some unquoted numbers or booleans had to be guessed. */
  readonly onWarning?: (warning: Problem) => void;
}

const MAX_RELATED = 5;

/** Has `write` make the XML for a YAML document, such that its numbers and booleans keep their meaning. */
export function withLiterals(
  source: Source,
  original: Block,
  options: LiteralOptions,
  write: (spellings: Spellings) => string,
): string {
  const literals = new Map(Array.from(literalsIn(original), (literal) => [offsetOf(literal), literal]));
  if (literals.size === 0) return write(new Map());

  const planner = new Planner(source, options);
  const uses = findUses(source.file, planner.workspaces(source, 'yaml'));
  const plain = new Map<number, Spelling>();
  const pinned = new Map<number, Spelling>();
  for (const [offset, literal] of literals) {
    const known = uses.get(offset);
    const spelling = known ? spell(literal, known) : guess(literal);
    plain.set(offset, spelling);
    pinned.set(offset, known && spelling.type ? { ...spelling, index: placeOf(known) } : spelling);
  }

  const expected = planner.workspaces(source, 'yaml').map((workspace) => plan(workspace));
  let difference: Position | undefined;
  for (const spellings of [plain, pinned]) {
    const text = write(spellings);
    difference = planner
      .workspaces(new Source(source.file, text), 'xml')
      .map((workspace, index) => differenceOfPlans(expected[index]!, plan(workspace)))
      .find(Boolean);
    if (difference) continue;
    const guessed = [...literals.values()].filter((literal) => !literal.type && !uses.has(offsetOf(literal)));
    if (guessed.length > 0) options.onWarning?.(warningAbout(guessed));
    return text;
  }
  throw changedMeaning('xml', difference!);
}

function differenceOfPlans(expected: Planning, actual: Planning): Position | undefined {
  for (const [name, beanPlan] of expected.plans) {
    if (!isUnderstood(name, expected)) continue;
    const difference = findDifference(beanPlan, actual.plans.get(name), beanPlan.position);
    if (difference) return difference;
  }
  return undefined;
}

function warningAbout([first, ...others]: readonly Literal[]): Problem {
  const more = others.length > 0 ? ` and ${others.length} more` : '';
  return {
    code: 'untyped-literal',
    severity: 'warning',
    message: `the declared type for this value${more} was not found, so the XML may need a 'type' added or removed`,
    remedy:
      'Check the XML, or convert again where the classes can be found, with --classpath if they need it.',
    position: first!.position,
    related: others.slice(0, MAX_RELATED).map(({ position }) => ({ message: 'Nor for this', position })),
  };
}
