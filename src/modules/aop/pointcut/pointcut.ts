import type { Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import type { Subject } from '../../../planning/beans/subject.js';
import type { ValuePlan } from '../../../planning/plan.js';
import { lineageOf } from '../../../reflection/annotations.js';
import type { Annotation, StaticValue, Type } from '../../../reflection/type.js';
import { directoryOf } from '../../../resources/locator.js';
import {
  type ArgumentPattern,
  type Bound,
  type Matcher,
  annotationOnMethod,
  args,
  both,
  either,
  execution,
  hasOneGapAtMost,
  isTarget,
  within,
} from './designators.js';
import type { Place } from './join-points.js';
import { type NameTest, type Surroundings, nameTest, wildcardTest } from './names.js';
import { parsePointcut } from './parse.js';
import { tooComplex } from './scanner.js';
import { type Expression, PointcutError, type TypePattern } from './syntax.js';
import { matcherOfType, typeMatcher } from './type-matcher.js';
import { Part, type Verdict, not } from './verdict.js';

/** A pointcut as it is written in some place, with the named ones that can be seen from there. */
export interface WrittenPointcut {
  readonly expression: Word;
  /** Those of a `@Pointcut` method. One from a document has none, and binds those of the advice. */
  readonly parameters?: ReadonlyMap<string, Type>;
  /** Throws a `PointcutError` when there is none of that name. */
  find(name: string): WrittenPointcut;
}

export interface Pointcut {
  /** The parameters that it gives values to. */
  readonly binds: ReadonlySet<string>;
  match(place: Place, bound: Bound): Verdict;
}

/** A mistake, with the place of the expression that has it: that may be a named one far away. */
export interface PointcutMistake {
  readonly error: PointcutError;
  readonly position: Position;
}

/** A name that an expression may bind, and the parameter of the advice that gets the value. */
interface Variable {
  readonly type: Type;
  readonly binds?: string;
}

/** An expression is matched in two ways, as a method that is not public counts only where it is asked for. */
interface Compiled {
  readonly open: Matcher;
  readonly hidden: Matcher;
}

interface Scope {
  readonly written: WrittenPointcut;
  readonly variables: ReadonlyMap<string, Variable>;
  readonly surroundings: Surroundings;
  /** Whether it stands under `||` or `!`, where a match does not say that this part matched. */
  readonly isUncertain: boolean;
}

const MAX_REFERENCES = 500;
const NEVER: Matcher = () => false;

export function compilePointcut(
  written: WrittenPointcut,
  parameters: ReadonlyMap<string, Type>,
  surroundings: Omit<Surroundings, 'directory'>,
): Pointcut | PointcutMistake {
  const compiler = new Compiler(surroundings);
  const variables = new Map(Array.from(parameters, ([name, type]) => [name, { type, binds: name }]));
  try {
    const { open, hidden } = compiler.enter(written, variables, false);
    return {
      binds: compiler.binds,
      match: (place, bound) => (place.method?.member.public === false ? hidden : open)(place, bound),
    };
  } catch (error) {
    if (!(error instanceof PointcutError)) throw error;
    return { error, position: compiler.entered.at(-1)!.position };
  }
}

class Compiler {
  readonly binds = new Set<string>();
  /** The expressions that are being compiled, outermost first. */
  readonly entered: Word[] = [];
  readonly #surroundings: Omit<Surroundings, 'directory'>;
  #references = 0;

  constructor(surroundings: Omit<Surroundings, 'directory'>) {
    this.#surroundings = surroundings;
  }

  enter(written: WrittenPointcut, variables: Scope['variables'], isUncertain: boolean): Compiled {
    const { text, position } = written.expression;
    this.entered.push(written.expression);
    const surroundings = { ...this.#surroundings, directory: directoryOf(position) };
    const compiled = this.#compile(parsePointcut(text), { written, variables, surroundings, isUncertain });
    this.entered.pop();
    return compiled;
  }

  #compile(expression: Expression, scope: Scope): Compiled {
    const { surroundings } = scope;
    const publicOnly = (open: Matcher): Compiled => ({ open, hidden: NEVER });
    switch (expression.kind) {
      case 'and':
      case 'or': {
        const inner = expression.kind === 'or' ? { ...scope, isUncertain: true } : scope;
        const [left, right] = [this.#compile(expression.left, inner), this.#compile(expression.right, inner)];
        if (expression.kind === 'or')
          return { open: either(left.open, right.open), hidden: either(left.hidden, right.hidden) };
        const open = both(left.open, right.open);
        return { open, hidden: both(either(left.hidden, right.hidden), open) };
      }
      case 'not': {
        const { open } = this.#compile(expression.operand, { ...scope, isUncertain: true });
        return publicOnly((place, bound) => not(open(place, bound)));
      }
      case 'execution': {
        const open = execution(expression, surroundings);
        const asks =
          expression.annotations.some(({ negated }) => !negated) ||
          expression.modifiers.some(({ name, negated }) => (negated ? /^public$/ : /^pr/).test(name));
        return { open, hidden: asks ? open : NEVER };
      }
      case 'within':
        return publicOnly(within(typeMatcher(expression.type, surroundings)));
      case 'target': {
        const { type, binds } = this.#typeOrVariable(expression.type, scope);
        return publicOnly((place, bound) => {
          if (binds !== undefined) bound.set(binds, 'target');
          return isTarget(type, place);
        });
      }
      case 'args':
        if (!hasOneGapAtMost(expression.patterns))
          throw new PointcutError("has more than one '..' in args", 'Count the arguments from one end.');
        return publicOnly(
          args(expression.patterns.map((each) => (each === '..' ? each : this.#typeOrVariable(each, scope)))),
        );
      case 'bean': {
        const isName = wildcardTest(expression.name);
        return publicOnly(({ bean }) => expression.name === '*' || bean.names.some(isName));
      }
      case 'named':
        return this.#reference(expression.name, expression.args, scope);
      default: {
        const open = this.#annotated(expression.kind, expression.name, scope);
        return { open, hidden: expression.kind === '@annotation' ? open : NEVER };
      }
    }
  }

  #typeOrVariable(pattern: TypePattern, scope: Scope): ArgumentPattern {
    const variable = pattern.kind === 'name' ? this.#bind(pattern.name, scope) : undefined;
    return variable
      ? { type: matcherOfType(variable.type), binds: variable.binds }
      : { type: typeMatcher(pattern, scope.surroundings) };
  }

  /** A decorator is no type, so a parameter stands for the one that it is named after: `audited` for `@Audited`. */
  #annotated(kind: keyof typeof ANNOTATION_FINDERS, name: string, scope: Scope): Matcher {
    const variable = this.#bind(name, scope);
    const test: NameTest = variable
      ? { matches: (annotation) => annotation.name.toLowerCase() === name.toLowerCase() }
      : nameTest(name, 'decorator', scope.surroundings);
    return (place, bound) => {
      const annotation = ANNOTATION_FINDERS[kind](test, place);
      if (annotation && variable?.binds !== undefined)
        bound.set(variable.binds, { value: new Part((subject) => planOf(annotation.args[0], subject)) });
      return annotation !== undefined;
    };
  }

  #bind(name: string, { variables, isUncertain }: Scope): Variable | undefined {
    const variable = variables.get(name);
    if (variable?.binds === undefined) return variable;
    if (isUncertain)
      throw new PointcutError(`binds '${name}' under || or !`, 'Bind it in a part that is joined with &&.');
    if (this.binds.has(variable.binds)) throw new PointcutError(`binds '${name}' twice`, 'Bind it once.');
    this.binds.add(variable.binds);
    return variable;
  }

  #reference(name: string, given: readonly string[], scope: Scope): Compiled {
    const named = scope.written.find(name);
    if (this.entered.some(({ position }) => position === named.expression.position))
      throw new PointcutError(`refers to itself through '${name}()'`, 'Remove one of the references.');
    if (++this.#references > MAX_REFERENCES) throw tooComplex();

    const parameters = [...(named.parameters ?? [])];
    if (parameters.length !== given.length) {
      const form = `${name}(${parameters.map(([parameter]) => parameter).join(', ')})`;
      throw new PointcutError(
        `does not give '${name}' one name for each of its parameters`,
        `It is ${form}.`,
      );
    }
    const passed = parameters.map(([parameter, type], index): [string, Variable] => {
      const variable = scope.variables.get(given[index]!);
      if (!variable && given[index] !== '*')
        throw new PointcutError(
          `gives '${name}' the name '${given[index]}', which is no parameter`,
          'Name a parameter of the method, or write *.',
        );
      return [
        parameter,
        { binds: variable?.binds, type: variable && variable.type.kind !== 'unknown' ? variable.type : type },
      ];
    });
    return this.enter(named, named.parameters ? new Map(passed) : scope.variables, scope.isUncertain);
  }
}

const ANNOTATION_FINDERS = {
  '@annotation': annotationOnMethod,
  '@within': (test: NameTest, { method }: Place): Annotation | undefined =>
    method?.owner.annotations?.find(test.matches),
  '@target': (test: NameTest, { bean }: Place): Annotation | undefined =>
    bean.type &&
    lineageOf(bean.type)
      .flatMap(({ annotations = [] }) => annotations)
      .find(test.matches),
};

function planOf(value: StaticValue | undefined, subject: Subject): ValuePlan {
  if (!value || value.kind === 'null') return { kind: 'constant', value: undefined };
  switch (value.kind) {
    case 'array':
      return { kind: 'array', items: value.items.map((item) => planOf(item, subject)) };
    case 'object':
      return {
        kind: 'object',
        entries: Array.from(value.entries, ([key, item]) => [
          { kind: 'constant', value: key },
          planOf(item, subject),
        ]),
      };
    case 'class':
    case 'unreadable':
      if (value.reference) return { kind: 'export', reference: subject.use(value.reference, value.position) };
      subject.report({
        code: 'invalid-advice',
        message: 'has a decorator whose argument is bound by advice, but cannot be read from source',
        remedy: 'Give it a literal, a constant, or something that is exported.',
        position: value.position,
      });
      return { kind: 'constant', value: undefined };
    default:
      return { kind: 'constant', value: value.value };
  }
}
