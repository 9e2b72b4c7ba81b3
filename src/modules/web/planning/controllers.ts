import { decapitalised } from '../../../definitions/letter-case.js';
import type { Word } from '../../../definitions/value.js';
import { sortByOrder } from '../../../factory/questions.js';
import { findMethod } from '../../../planning/members.js';
import {
  findInheritedAnnotation,
  itemsOf,
  lineageOf,
  mayBeDecorated,
} from '../../../reflection/annotations.js';
import { isSubtype } from '../../../reflection/relations.js';
import type { Annotation, ObjectType, StaticValue } from '../../../reflection/type.js';
import { classReference } from '../../context/decorator-reader.js';
import { orderOf } from '../../context/traits.js';
import type { AdviceDeclaration, HandlerDeclaration, MethodDeclaration } from '../declarations.js';
import { planArguments } from './arguments.js';
import { checkUnreachable } from './check-decorators.js';
import { decoratedBindings } from './decorated-bindings.js';
import { corsOf, isMapping, mappingOf, statusOf } from './decorated-mappings.js';
import { errorsOf } from './error-classes.js';
import { type HandlerMethod, OURS, decoratorOf, handlerMethod, isOurs } from './handler-method.js';
import { within } from './mappings.js';
import { type MappedMethod, addRoutes } from './routes.js';
import type { Use, Wiring } from './wiring.js';

/** A bean that has decorators of this module. */
interface Decorated {
  readonly name: string;
  readonly type: ObjectType;
  readonly methods: readonly HandlerMethod[];
}

const ROLES = /^(?:\w+Mapping|ExceptionHandler|ModelAttribute|InitBinder)$/;
const STEREOTYPES = /^(?:Rest)?Controller(?:Advice)?$/;

/** Adds the routes and the advice that decorators declare. Returns the methods that have any of ours. */
export function readControllers(wiring: Wiring): HandlerMethod[] {
  const beans = wiring.beans.flatMap(({ name, type }) =>
    mayBeDecorated(type) ? decorated(name, type, wiring) : [],
  );
  const mapped = new Map(beans.map((bean) => [bean, mappedMethodsOf(bean, wiring)]));
  const allMapped = [...mapped.values()].flat();
  for (const bean of sortByOrder(beans, ({ type }) => orderOf(type, wiring.reader))) {
    const advice = on(bean.type, 'ControllerAdvice') ?? on(bean.type, 'RestControllerAdvice');
    const controllers = advice ? advisedBy(advice, wiring) : [bean.name];
    const found = adviceOf(bean, variablesOf(advice ? allMapped : mapped.get(bean)!), wiring);
    if (Object.values(found).some((list) => list.length > 0))
      wiring.advice.push({ ...found, controllers, isOwn: !advice });
  }
  for (const method of allMapped) addRoutes(method, wiring);
  return beans.flatMap(({ methods }) => methods);
}

function variablesOf(methods: readonly MappedMethod[]): string[] {
  const paths = methods.flatMap(({ mapping }) => mapping.paths);
  return paths.flatMap(({ text }) => Array.from(text.matchAll(/\{\*?(\w+)/g), ([, name]) => name!));
}

function on(type: ObjectType, name: string): Annotation | undefined {
  return findInheritedAnnotation(type, OURS + name);
}

function decorated(name: string, type: ObjectType, wiring: Wiring): Decorated[] {
  checkUnreachable(name, type, wiring);
  const methods: HandlerMethod[] = [];
  for (const member of type.members.values()) {
    const method = handlerMethod(name, type, member.name, member.position ?? type.position!);
    const main = method.decorators.find((each) => ROLES.test(each.name)) ?? method.decorators[0];
    if (!main) continue;
    if (findMethod(type, member.name)) methods.push({ ...method, position: main.position });
    else
      wiring.reader.refuse(
        main,
        `cannot stand on '${member.name}', which is no method`,
        'Put it on a method.',
      );
  }
  return methods.length > 0 ? [{ name, type, methods }] : [];
}

function mappedMethodsOf(bean: Decorated, wiring: Wiring): MappedMethod[] {
  const outer = on(bean.type, 'RequestMapping');
  return bean.methods.flatMap((method) =>
    method.decorators.filter(isMapping).map((decorator) => ({
      mapping: within(outer && mappingOf(outer, wiring), mappingOf(decorator, wiring), wiring),
      method,
      bindings: decoratedBindings(method, wiring),
      handler: handlerOf(method, bean.type, wiring),
      cors: corsOf([on(bean.type, 'CrossOrigin'), decoratorOf(method, 'CrossOrigin')], wiring),
    })),
  );
}

function handlerOf(
  method: HandlerMethod,
  owner: ObjectType,
  wiring: Wiring,
): Omit<HandlerDeclaration, 'args'> {
  const hasBody = decoratorOf(method, 'ResponseBody') ?? on(owner, 'ResponseBody');
  return {
    bean: method.bean,
    method: method.name,
    returnsView: !hasBody && namesViews(owner),
    ...statusOf(decoratorOf(method, 'ResponseStatus') ?? on(owner, 'ResponseStatus'), wiring),
  };
}

/** The nearest stereotype decides, so that a `@RestController` may extend a `@Controller`. */
function namesViews(type: ObjectType): boolean {
  const stereotype = lineageOf(type)
    .flatMap(({ annotations = [] }) => annotations)
    .find((each) => isOurs(each) && STEREOTYPES.test(each.name));
  return stereotype !== undefined && !stereotype.name.startsWith('Rest');
}

function adviceOf(
  { type, methods }: Decorated,
  variables: readonly string[],
  wiring: Wiring,
): Omit<AdviceDeclaration, 'isOwn'> {
  const { reader } = wiring;
  function each<Extra>(
    name: string,
    role: Use['role'],
    extrasOf: (decorator: Annotation, method: HandlerMethod) => Extra,
  ): (MethodDeclaration & Extra)[] {
    return methods.flatMap((method) => {
      const decorator = decoratorOf(method, name);
      // On a handler, @ModelAttribute is about one of the parameters.
      if (!decorator || (name === 'ModelAttribute' && method.decorators.some(isMapping))) return [];
      wiring.uses.push({ role, bean: method.bean, method: method.name, position: decorator.position });
      const occasion = { variables, hasSubject: name !== 'ModelAttribute' };
      const args = planArguments(method, decoratedBindings(method, wiring, decorator), occasion, wiring);
      return { bean: method.bean, method: method.name, args, ...extrasOf(decorator, method) };
    });
  }
  const namesIn = (decorator: Annotation | undefined): string[] =>
    decorator ? reader.texts(decorator, decorator.args).map(({ text }) => text) : [];
  return {
    exceptionHandlers: each('ExceptionHandler', 'exception-handler', (decorator, method) => {
      const named = itemsOf(decorator.args[0]).flatMap((error) => errorName(error, decorator, wiring) ?? []);
      return { ...handlerOf(method, type, wiring), errors: errorsOf(named, method, wiring) };
    }),
    modelMethods: each('ModelAttribute', 'model-attribute', (decorator, { name }) => ({
      attribute: namesIn(decorator)[0] ?? decapitalised(name.replace(/^get(?=\p{Lu})/u, '')),
    })),
    binderMethods: each('InitBinder', 'init-binder', (decorator) => ({ names: namesIn(decorator) })),
    sessionAttributes: namesIn(on(type, 'SessionAttributes')),
  };
}

/** What an exception handler knows a class of errors by. */
export function errorName(error: StaticValue, decorator: Annotation, { reader }: Wiring): Word | undefined {
  const { position } = error;
  if (error.kind !== 'class' && error.kind !== 'unreadable') return reader.class(decorator, error);
  if (error.reference) return classReference(error.reference, position);
  return { text: error.kind === 'class' ? error.type.instance.name : error.text, position };
}

/** Undefined for all. */
function advisedBy(decorator: Annotation, wiring: Wiring): string[] | undefined {
  const options = wiring.reader.options(decorator, 0, ['assignableTypes', 'annotations']);
  const [classes, marks] = [itemsOf(options.assignableTypes), itemsOf(options.annotations)];
  if (classes.length + marks.length === 0) return undefined;
  const markNames = marks.flatMap((mark) =>
    mark.kind === 'unreadable' ? (mark.reference?.path.at(-1) ?? mark.text) : [],
  );
  const isAdvised = (type: ObjectType): boolean =>
    classes.some((each) => each.kind === 'class' && isSubtype(type, each.type.instance)) ||
    (type.annotations ?? []).some(({ name }) => markNames.includes(name));
  return wiring.beans.flatMap(({ name, type }) => (type.kind === 'object' && isAdvised(type) ? name : []));
}
