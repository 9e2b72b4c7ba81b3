import type { ProblemCode } from '../diagnostics/codes.js';
import { Span, type Position } from '../diagnostics/position.js';
import type { Finding, RelatedPlace } from '../diagnostics/problem.js';
import type { Node } from './document.js';

export type Format = 'xml' | 'yaml';

export interface Mistake {
  /** `schema` unless given. */
  readonly code?: ProblemCode;
  /** What its subject does wrong: the message without the leading "bean 'x'" or "the document". */
  readonly does: string;
  readonly remedy: string;
  readonly position: Position;
  readonly related?: readonly RelatedPlace[];
}

/** Thrown when the rest of a file cannot be made sense of. It never leaves `readDocument`. */
export class Unreadable extends Error {
  readonly finding: Finding;

  constructor(finding: Finding) {
    super(finding.message);
    this.finding = finding;
  }
}

/** The mistakes of one file, and what they have spoilt, so that each is reported once. */
export class Report {
  readonly format: Format;
  /** Whether to let pass what Spring lets pass when it validates against no schema. */
  readonly lenient: boolean;
  /** Nodes that hold a mistake already reported. */
  readonly faulty = new Set<Node>();
  /** Whether a mistake may have hidden whole beans. */
  incomplete = false;
  /** The top-level bean being read: empty text when it has no name. */
  bean: string | undefined;
  readonly #findings: Finding[] = [];

  constructor(format: Format, raw: boolean) {
    this.format = format;
    this.lenient = raw && format === 'xml';
  }

  add({ code = 'schema', does, ...rest }: Mistake): void {
    const { bean } = this;
    const subject = bean === undefined ? 'the document' : bean === '' ? 'a bean' : `bean '${bean}'`;
    this.addFinding({ code, message: `${subject} ${does}`, ...rest, ...(bean ? { bean } : {}) });
  }

  addUnlessLenient(mistake: Mistake): void {
    if (!this.lenient) this.add(mistake);
  }

  /** For something that a node lacks, which a misspelling inside it would explain. */
  addUnlessFaulty(node: Node, mistake: Omit<Mistake, 'position'>): void {
    if (!this.faulty.has(node)) this.add({ ...mistake, position: node.position });
  }

  addFinding(finding: Finding): void {
    this.#findings.push(finding);
  }

  get count(): number {
    return this.#findings.length;
  }

  /** In the order of the file, whichever stage of the reading found them. */
  get findings(): Finding[] {
    const offsetOf = ({ position }: Finding): number => (position instanceof Span ? position.start : 0);
    return this.#findings.toSorted((a, b) => offsetOf(a) - offsetOf(b));
  }

  /** Reads a bean. The mistakes of an inner bean belong to its owner. */
  within<Result>(name: string | undefined, read: () => Result): Result {
    const outer = this.bean;
    this.bean = outer ?? name ?? '';
    const result = read();
    this.bean = outer;
    return result;
  }
}
