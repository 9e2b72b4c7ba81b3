import type { Position } from '../../../diagnostics/position.js';
import { closest } from '../../../diagnostics/suggest.js';
import { memberOf } from '../../../planning/members.js';
import { withoutNothing } from '../../../reflection/relations.js';
import type { CorsRule } from '../cors/cors.js';
import type { ArgumentDeclaration, HandlerDeclaration, TextArgument } from '../declarations.js';
import type { PathPattern } from '../http/path-pattern.js';
import { planArguments } from './arguments.js';
import type { Bindings } from './binding.js';
import type { HandlerMethod } from './handler-method.js';
import { type Mapping, conditionsOf, patternsOf } from './mappings.js';
import type { Wiring } from './wiring.js';

export interface MappedMethod {
  readonly mapping: Mapping;
  readonly method: HandlerMethod;
  readonly bindings: Bindings;
  readonly handler: Omit<HandlerDeclaration, 'args'>;
  readonly cors?: CorsRule;
}

/** Adds a route for each path of a mapping. */
export function addRoutes(mapped: MappedMethod, wiring: Wiring): void {
  const { mapping, method, bindings, handler, cors } = mapped;
  const conditions = conditionsOf(mapping, wiring);
  wiring.uses.push({
    role: 'controller',
    bean: method.bean,
    method: method.name,
    position: mapping.position,
  });
  for (const { pattern, position } of patternsOf(mapping, wiring)) {
    const args = planArguments(method, bindings, { variables: pattern.variableNames, isRoute: true }, wiring);
    const declaration = { ...conditions, path: pattern.text, handler: { ...handler, args }, cors };
    wiring.routes.push({ declaration, pattern, position });
    if (!args.some(({ from }) => from === 'nothing')) checkVariables(pattern, args, mapped, position, wiring);
  }
}

/** Reports the variables that nothing takes: as an error if a parameter seems to be meant for one. */
function checkVariables(
  pattern: PathPattern,
  args: readonly ArgumentDeclaration[],
  { method, bindings }: MappedMethod,
  position: Position,
  wiring: Wiring,
): void {
  const adviceArgs = wiring.advice
    .filter(({ controllers }) => controllers?.includes(method.bean) ?? true)
    .flatMap(({ modelMethods }) => modelMethods.flatMap((each) => each.args))
    .filter(({ from }) => from === 'path');
  const isTaken = (variable: string): boolean =>
    [...args, ...adviceArgs].some((argument, index) => {
      if (argument.from === 'path') return (argument.key ?? variable) === variable;
      if (argument.from === 'matrix') return argument.pathVariable === variable;
      if (argument.from !== 'data' && argument.from !== 'model-attribute')
        return ['request', 'resolver'].includes(argument.from);
      const type = bindings.get(index)?.type ?? method.parameters?.[index]?.type;
      return type !== undefined && memberOf(withoutNothing(type), variable) !== undefined;
    });
  const guessed = args.flatMap((argument, index) =>
    argument.from === 'query' && !bindings.get(index)?.from ? argument : [],
  );

  for (const variable of pattern.variableNames.filter((name) => !isTaken(name))) {
    const meant = keyMeantFor(variable, guessed);
    wiring.planning.report({
      code: 'unused-path-variable',
      severity: meant ? 'error' : 'warning',
      message: `the path '${pattern.text}' has the variable '${variable}', which no parameter of ${method.bean}.${method.name}() takes`,
      remedy: meant
        ? `As it stands, '${meant}' comes from the query. Give the two the same name, or say where '${meant}' comes from.`
        : `Add a parameter named ${variable}, or write * in its place.`,
      position,
    });
  }
}

/** Of the arguments that come from the query for want of a better guess, the one that looks like a variable's. */
function keyMeantFor(variable: string, guessed: readonly TextArgument[]): string | undefined {
  const keys = guessed.map(({ key }) => key!);
  const isLikely = ({ required, key }: TextArgument): boolean =>
    required || key!.toLowerCase().includes(variable.toLowerCase());
  return closest(variable, keys) ?? guessed.find(isLikely)?.key;
}
