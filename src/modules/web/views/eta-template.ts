import { types } from 'node:util';
import { Script } from 'node:vm';
import type { Eta } from 'eta';
import { BeansError } from '../../../diagnostics/errors.js';
import { type Source, describeLine, displayPath } from '../../../diagnostics/position.js';
import { readSource } from '../../../resources/read-source.js';
import { HELPER_NAMES } from './helpers.js';

type Compiled = (this: Eta, data: object, options: object) => string;
type Token = ReturnType<Eta['parse']>[number];

/** The first and last line of a tag's code. */
const LINE_MARK = /\/\*__eta:(\d+)-(\d+)\*\//g;
/** The lines that `new Function` puts above a body. */
const FUNCTION_HEAD = 2;
/** Deep enough to reach a template from within what it calls. */
const STACK_DEPTH = 100;

class TemplateError extends Error {
  override name = 'TemplateError';
}

/**
 * A compiled template whose errors name their line. Eta's debug mode would tell lines too, but it does so with
 * statements of its own, which break `switch` and code that starts with a bracket. Comments break nothing.
 */
export class EtaTemplate {
  readonly #eta: Eta;
  readonly #source: Source;
  /** What stack traces call it. */
  readonly #scriptName: string;
  readonly #code: string;
  readonly #compiled: Compiled;

  constructor(eta: Eta, file: string) {
    this.#eta = eta;
    this.#source = read(file);
    this.#scriptName = `eta:${file.replace(/[^\w./-]/g, '_')}`;
    this.#code = this.#translate();
    this.#compiled = this.#compile();
  }

  render(data: object, options: object): string {
    const depth = Error.stackTraceLimit;
    Reflect.set(Error, 'stackTraceLimit', Math.max(depth, STACK_DEPTH));
    try {
      return this.#compiled.call(this.#eta, data, options);
    } catch (error) {
      if (error instanceof TemplateError) throw error;
      throw this.#failure(error, this.#lineOfThrow(error));
    } finally {
      Reflect.set(Error, 'stackTraceLimit', depth);
    }
  }

  #translate(): string {
    const processAST = (tokens: Token[]): Token[] => markLines(tokens, this.#source);
    try {
      const code = this.#eta.withConfig({ plugins: [{ processAST }] }).compileToString(this.#source.text);
      // In a function of its own, a template may use the names of the helpers for its variables.
      return `const { ${HELPER_NAMES.join(', ')} } = options.helpers; return (() => {${code}})();`;
    } catch (error) {
      const [, fault, line] = /^(.*) at line (\d+)/.exec(messageOf(error)) ?? [];
      throw this.#failure(error, line === undefined ? undefined : Number(line), fault);
    }
  }

  #compile(): Compiled {
    try {
      return new Function('it', 'options', `${this.#code}\n//# sourceURL=${this.#scriptName}`) as Compiled;
    } catch (error) {
      throw this.#failure(error, this.#lineOfSyntaxError());
    }
  }

  /** `new Function` does not tell where, but a Script does. */
  #lineOfSyntaxError(): number | undefined {
    const script = `(function () {${'\n'.repeat(FUNCTION_HEAD)}${this.#code}\n})`;
    try {
      void new Script(script, { filename: this.#scriptName });
      return undefined;
    } catch (error) {
      const [frame] = this.#framesOf(error);
      return frame && Math.min(frame.line, frame.last);
    }
  }

  /** Frames in Eta's own code, which includes partials and applies the layout, stand outside every tag. */
  #lineOfThrow(error: unknown): number | undefined {
    return this.#framesOf(error).find(({ line, last }) => line <= last)?.line;
  }

  /** For each frame in this template, its line and the last line of the tag above it. */
  #framesOf(error: unknown): { line: number; last: number }[] {
    const stack = types.isNativeError(error) ? (error.stack ?? '') : '';
    return stack
      .split(`${this.#scriptName}:`)
      .slice(1)
      .flatMap((frame) => {
        const above = this.#code.split('\n', Number.parseInt(frame) - FUNCTION_HEAD).join('\n');
        const mark = [...above.matchAll(LINE_MARK)].at(-1);
        if (!mark) return [];
        const linesDown = above.slice(mark.index).split('\n').length - 1;
        return { line: Number(mark[1]) + linesDown, last: Number(mark[2]) };
      });
  }

  #failure(cause: unknown, line: number | undefined, fault: string = messageOf(cause)): TemplateError {
    const place = displayPath(this.#source.file) + (line === undefined ? '' : `:${line}`);
    return new TemplateError(`${place}: ${fault}`, { cause });
  }
}

function read(file: string): Source {
  try {
    return readSource(file);
  } catch (cause) {
    if (!(cause instanceof BeansError && cause.code === 'encoding' && cause.position)) throw cause;
    const fault = `${cause.problems[0]!.message}. Save the template as UTF-8.`;
    throw new TemplateError(`${describeLine(cause.position)}: ${fault}`, { cause });
  }
}

/** Marks each tag with the lines of its code. */
function markLines(tokens: readonly Token[], source: Source): Token[] {
  const { text } = source;
  let offset = 0;
  return tokens.map((token) => {
    if (typeof token === 'string') return token;
    const start = text.indexOf(token.val, text.indexOf('<%', offset) + 2);
    offset = start + token.val.length;
    return { ...token, val: `/*__eta:${source.lineAt(start)}-${source.lineAt(offset)}*/${token.val}` };
  });
}

function messageOf(error: unknown): string {
  return types.isNativeError(error) ? error.message : String(error);
}
