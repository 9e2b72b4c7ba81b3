import { didYouMean, listOf } from '../../../diagnostics/suggest.js';
import { Scanner } from './scanner.js';
import {
  type Execution,
  type Expression,
  type Negatable,
  type ParameterPattern,
  PointcutError,
  type TypePattern,
} from './syntax.js';

export const DESIGNATORS = 'execution within bean target this args @annotation @within @target'.split(' ');

/** AspectJ has these, and Spring has no use for them either. */
const UNSUPPORTED =
  /^(?:call|get|set|if|handler|cflow(?:below)?|withincode|adviceexecution|(?:pre|static)?initialization)$/;

/** A name, a dotted name or a path, with wildcards. Three dots at its end are not part of it. */
const NAME = /(?:@(?=[\w.-]+\/))?(?:(?!\.\.\.\s*[,)])[^\s(),!&|<>[\]+@])+/uy;
/** Unlike the scope of a package, as in `@acme/db#Pool`. */
const ANNOTATION = /@(?![\w-][\w.-]*\/)/y;
const MODIFIER = /!?\s*(?:public|protected|private|async|static|final|synchronized)(?=\s)/y;
const METHOD_NAME = /^[\p{ID_Continue}$*]+$/u;

const EXECUTION_FORM = 'Write it as in execution(* Orders.place(..)): result, method, parameters.';
const TYPE_FORM = 'Write a type as in Orders, com.acme..*, ./orders.ts#Orders or Store+.';

/** Throws a `PointcutError`. */
export function parsePointcut(text: string): Expression {
  const scanner = new Scanner(text);
  const expression = scanner.logic(() => designator(scanner));
  scanner.expect(/$/y, "'&&', '||' or the end", 'Join its parts with && or ||, and match its brackets.');
  return expression;
}

export function parseTypePattern(text: string): TypePattern {
  const scanner = new Scanner(text);
  const pattern = typePattern(scanner);
  scanner.expect(/$/y, 'the end', TYPE_FORM);
  return pattern;
}

function designator(scanner: Scanner): Expression {
  const remedy = `Use ${listOf(DESIGNATORS, 'or')}, with brackets after it.`;
  const name = (scanner.take(ANNOTATION) ?? '') + scanner.expect(NAME, 'a designator', remedy);
  scanner.expect('(', "'('", DESIGNATORS.includes(name) ? `Write ${name}(…).` : remedy);
  const closed = <Body>(body: Body): Body => {
    scanner.expect(')', "')'", `Close ${name}( with a bracket.`);
    return body;
  };
  switch (name) {
    case 'execution':
      return closed(execution(scanner));
    case 'within':
      return closed({ kind: name, type: typePattern(scanner) });
    case 'this':
    case 'target':
      return closed({ kind: 'target', type: typePattern(scanner) });
    case 'args':
      return { kind: name, patterns: parameters(scanner) };
    case 'bean':
      return closed(
        scanner.logic((): Expression => {
          const pattern = scanner.expect(
            /&?[^\s()!&|]+/y,
            'the name of a bean',
            'Write it as in bean(*Service).',
          );
          return { kind: 'bean', name: pattern };
        }),
      );
    case '@annotation':
    case '@within':
    case '@target':
      return closed({
        kind: name,
        name: scanner.expect(NAME, 'a decorator', `Write it as in ${name}(Audited).`),
      });
    default: {
      if (UNSUPPORTED.test(name) || name.startsWith('@'))
        throw new PointcutError(
          `uses '${name}', which is not supported`,
          didYouMean(name, DESIGNATORS, remedy),
        );
      const hint = didYouMean(name, DESIGNATORS, 'Give a named pointcut only names or types.');
      return {
        kind: 'named',
        name,
        args: scanner.list(() => scanner.expect(NAME, 'a name', hint), ')', hint),
      };
    }
  }
}

function execution(scanner: Scanner): Execution {
  const annotations: Negatable[] = [];
  for (let mark; (mark = scanner.take(/!?\s*@(?![\w-][\w.-]*\/)/y));)
    annotations.push({ name: scanner.expect(NAME, 'a decorator', EXECUTION_FORM), negated: mark[0] === '!' });
  const modifiers: Negatable[] = [];
  for (let word; (word = scanner.take(MODIFIER));)
    modifiers.push({ name: word.replace(/^!\s*/, ''), negated: word[0] === '!' });

  const returns = scanner.unary(() => simpleType(scanner));
  // `execution(place(..))` has nothing but a method, which was just taken for the result.
  if (scanner.peek(/\([^()]*\)\s*(?:\)|$)/y))
    throw new PointcutError('gives execution no result type before the method', EXECUTION_FORM);
  const method = methodPattern(scanner);
  scanner.expect('(', 'the parameters of the method', EXECUTION_FORM);
  const taken = parameters(scanner);
  if (scanner.peek('throws'))
    throw new PointcutError("has 'throws', which JavaScript does not declare", 'Leave it out.');
  return { kind: 'execution', annotations, modifiers, returns, ...method, parameters: taken };
}

function methodPattern(scanner: Scanner): Pick<Execution, 'declaringType' | 'name'> {
  const afterType = (declaringType: TypePattern): Pick<Execution, 'declaringType' | 'name'> => {
    scanner.expect('.', "'.' and a method", EXECUTION_FORM);
    return { declaringType, name: methodName(scanner.expect(NAME, 'a method', EXECUTION_FORM)) };
  };
  if (scanner.peek('(')) return afterType(scanner.unary(() => simpleType(scanner)));
  const whole = scanner.expect(NAME, 'a method', EXECUTION_FORM);
  if (scanner.take('+')) return afterType(named(whole, true));
  const dot = whole.lastIndexOf('.');
  const name = methodName(whole.slice(dot + 1));
  if (dot < 0) return { name };
  // In `com.acme..*(..)` the last dot belongs to the `..`.
  return {
    declaringType: named(whole[dot - 1] === '.' ? `${whole.slice(0, dot)}.*` : whole.slice(0, dot)),
    name,
  };
}

function methodName(text: string): string {
  if (METHOD_NAME.test(text)) return text;
  throw new PointcutError(`has '${text}' where the name of a method should be`, EXECUTION_FORM);
}

function parameters(scanner: Scanner): ParameterPattern[] {
  function parameter(): ParameterPattern {
    if (scanner.take(/\.\.(?=\s*(?:[,)]|$))/y)) return '..';
    const type = typePattern(scanner);
    return scanner.take('...') ? { kind: 'array', element: type } : type;
  }
  return scanner.list(parameter, ')', 'List types with commas: * is any one, and .. any number.');
}

function typePattern(scanner: Scanner): TypePattern {
  return scanner.logic(() => simpleType(scanner));
}

function simpleType(scanner: Scanner): TypePattern {
  if (scanner.take(ANNOTATION)) {
    const left = { kind: 'annotated', name: scanner.expect(NAME, 'a decorator', TYPE_FORM) } as const;
    return { kind: 'and', left, right: scanner.unary(() => simpleType(scanner)) };
  }
  const name = scanner.expect(NAME, 'a type', TYPE_FORM);
  const typeArguments = scanner.take('<') ? scanner.list(() => typePattern(scanner), '>', TYPE_FORM) : [];
  let pattern = named(name, scanner.take('+') !== undefined, typeArguments);
  while (scanner.take(/\[\s*\]/y)) pattern = { kind: 'array', element: pattern };
  return pattern;
}

function named(name: string, subtypes: boolean = false, typeArguments: TypePattern[] = []): TypePattern {
  if (!/[/#]/.test(name) && /^$|^\.|\.$|\.\.\./.test(name))
    throw new PointcutError(`has '${name}' where a type should be`, TYPE_FORM);
  return { kind: 'name', name: name === '?' ? '*' : name, subtypes, typeArguments };
}
