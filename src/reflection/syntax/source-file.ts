import { readFileSync } from 'node:fs';
import type { Comment, ParseResult, ParserOptions, Span as Range, Statement } from 'oxc-parser';
import { Source, type Span } from '../../diagnostics/position.js';
import { lazyLibrary } from '../../resources/libraries.js';
import { isDeclarationFile, isInstalled, isJavaScript, isTypeScript } from '../file-kinds.js';
import { hasCompiledDecorators, restoreDecorators } from './compiled-decorators.js';
import { JsDoc } from './jsdoc.js';

const oxcParser = lazyLibrary<typeof import('oxc-parser')>('oxc-parser');

/** Past this, a package's JavaScript is a bundle that costs more to parse than it tells. */
const MAX_INSTALLED_SCRIPT_LENGTH = 1_000_000;

export interface SyntaxMistake {
  readonly message: string;
  readonly position: Span;
}

export function parse(name: string, text: string, options?: ParserOptions): ParseResult {
  return oxcParser().parseSync(name, text, { sourceType: 'unambiguous', preserveParens: false, ...options });
}

export function readText(path: string | undefined): string | undefined {
  try {
    return path === undefined ? undefined : readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
}

/** A parsed `.ts`, `.d.ts` or `.js` file. */
export class SourceFile {
  readonly path: string;
  readonly isJavaScript: boolean;
  readonly statements: readonly Statement[];
  readonly comments: readonly Comment[];
  /** Set when the parser gave up. What it can step over is left for the compiler to report. */
  readonly mistake: SyntaxMistake | undefined;
  readonly #source: Source;
  #docs: Map<number, Comment | JsDoc> | undefined;

  /** Gives `undefined` for a file that holds no readable source. */
  static read(path: string): SourceFile | undefined {
    if (!isJavaScript(path) && !isTypeScript(path)) return undefined;
    const text = readText(path);
    if (text === undefined) return undefined;
    if (text.length > MAX_INSTALLED_SCRIPT_LENGTH && isJavaScript(path) && isInstalled(path))
      return undefined;
    return new SourceFile(new Source(path, text.replace(/^\ufeff/, '')));
  }

  private constructor(source: Source) {
    this.#source = source;
    this.path = source.file;
    this.isJavaScript = isJavaScript(this.path);

    const first = parse(this.path, source.text);
    // A test runner or tsx may well accept JSX in a `.js` file.
    const second =
      gaveUp(first) && this.isJavaScript ? parse(this.path, source.text, { lang: 'jsx' }) : first;
    const result = gaveUp(second) ? first : second;
    this.statements = result.program.body;
    this.comments = result.comments;
    if (this.isJavaScript && hasCompiledDecorators(source.text)) restoreDecorators(this.statements);
    if (gaveUp(result)) {
      const { message, labels } = result.errors[0]!;
      this.mistake = { message, position: this.positionOf(labels[0] ?? { start: 0, end: 0 }) };
    }
  }

  get text(): string {
    return this.#source.text;
  }

  get isDeclarations(): boolean {
    return isDeclarationFile(this.path);
  }

  positionOf({ start, end }: Range): Span {
    return this.#source.span(start, end);
  }

  textOf({ start, end }: Range): string {
    return this.text.slice(start, end);
  }

  /** The doc comment just before a node. As in TypeScript, it declares types only in JavaScript. */
  docOf(node: Range): JsDoc | undefined {
    if (!this.isJavaScript || this.comments.length === 0) return undefined;
    this.#docs ??= new Map(this.comments.filter(isDoc).map((comment) => [this.#codeAfter(comment), comment]));
    let doc = this.#docs.get(node.start);
    if (doc && !(doc instanceof JsDoc)) this.#docs.set(node.start, (doc = new JsDoc(doc)));
    return doc;
  }

  /** The doc comments that declare or import a type of their own. */
  get declaringDocs(): JsDoc[] {
    if (!this.isJavaScript) return [];
    const declaring = this.comments.filter(
      (comment) => isDoc(comment) && /@(?:typedef|callback|import)\b/.test(comment.value),
    );
    return declaring.map((comment) => new JsDoc(comment));
  }

  /** How often a variable is given a value. Goes by the text, so it errs towards more. */
  assignmentsTo(name: string, within?: Range): number {
    const assignment = new RegExp(`(?<![\\w$.])${escape(name)}\\s*(?:\\?\\?|\\|\\||&&)?=(?![=>])`, 'g');
    return (within ? this.textOf(within) : this.text).match(assignment)?.length ?? 0;
  }

  /** Whether members may be added to a value in ways that we do not follow. Errs towards yes. */
  mayExtend(name: string): boolean {
    const word = escape(name);
    const passed = `[(,]\\s*${word}\\s*[,)]`;
    const assignedInBlock = `(?<!^)\\b${word}\\.[\\w$]+\\s*=(?!=)`;
    return new RegExp(`${passed}|\\b${word}\\[|${assignedInBlock}`, 'm').test(this.text);
  }

  #codeAfter({ end }: Range): number {
    const gap = /(?:\s|\/\/.*)*/y;
    gap.lastIndex = end;
    gap.test(this.text);
    return gap.lastIndex;
  }
}

function gaveUp({ errors, program }: ParseResult): boolean {
  return errors.length > 0 && program.body.length === 0;
}

function isDoc({ type, value }: Comment): boolean {
  return type === 'Block' && value.startsWith('*') && value.includes('@');
}

function escape(name: string): string {
  return name.replace(/[^\w]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
