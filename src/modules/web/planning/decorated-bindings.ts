import { itemsOf, optionOf } from '../../../reflection/annotations.js';
import type { Annotation, Parameter, StaticValue } from '../../../reflection/type.js';
import { classReference } from '../../context/decorator-reader.js';
import type { CheckDeclaration } from '../declarations.js';
import type { Binding, Bindings, Source } from './binding.js';
import { schemaCheck } from './check-schema.js';
import { type HandlerMethod, isOurs, parameterIndex } from './handler-method.js';
import { kindOf } from './parameter-kinds.js';
import type { Wiring } from './wiring.js';

const SOURCES: Readonly<Record<string, Source | undefined>> = {
  PathVariable: 'path',
  RequestParam: 'query',
  RequestHeader: 'header',
  CookieValue: 'cookie',
  MatrixVariable: 'matrix',
  RequestPart: 'part',
  RequestBody: 'body',
  ModelAttribute: 'model-attribute',
  SessionAttribute: 'session-attribute',
  RequestAttribute: 'request-attribute',
  PageableDefault: undefined,
  Valid: undefined,
};
const COMMON_OPTIONS = ['parameter', 'required', 'defaultValue'] as const;
const OPTIONS: Readonly<Record<string, readonly string[]>> = {
  MatrixVariable: [...COMMON_OPTIONS, 'pathVar'],
  ModelAttribute: ['parameter', 'binding'],
  PageableDefault: ['parameter', 'size', 'sort'],
  Valid: ['parameter'],
};

/** What the decorators of a method and of its parameters say. `own` is one that is about the method itself. */
export function decoratedBindings(method: HandlerMethod, wiring: Wiring, own?: Annotation): Bindings {
  const isBinding = (decorator: Annotation): boolean =>
    decorator !== own && isOurs(decorator) && Object.hasOwn(SOURCES, decorator.name);
  const bindings = new Map<number, Binding>();
  function add(index: number | undefined, decorator: Annotation): void {
    if (index === undefined) return;
    const [earlier, added] = [bindings.get(index), bindingOf(decorator, wiring)];
    if (earlier?.from && added.from)
      wiring.reader.refuse(
        decorator,
        'is for a parameter that has its source already',
        'Remove one of the decorators.',
      );
    const checks = [...(earlier?.checks ?? []), ...(added.checks ?? [])];
    bindings.set(index, { ...earlier, ...added, checks });
  }
  method.parameters?.forEach(({ annotations = [] }, index) => {
    for (const decorator of annotations.filter(isBinding)) add(index, decorator);
  });
  // The sources come first, since they tell which parameter a @Valid means.
  const onMethod = method.decorators.filter(isBinding);
  const isValid = ({ name }: Annotation): boolean => name === 'Valid';
  for (const decorator of [...onMethod.filter((each) => !isValid(each)), ...onMethod.filter(isValid)])
    add(addressee(decorator, method, bindings, wiring), decorator);
  return bindings;
}

/** Where the options stand: after the name or the checks, if there are any. */
function optionsAt({ name, args: [first] }: Annotation): number {
  const isOptions = first?.kind === 'object' && (name !== 'Valid' || first.entries.has('parameter'));
  return isOptions ? 0 : 1;
}

function bindingOf(decorator: Annotation, wiring: Wiring): Binding {
  const { name, args, position } = decorator;
  const { reader } = wiring;
  const options = reader.options(decorator, optionsAt(decorator), OPTIONS[name] ?? COMMON_OPTIONS);
  const main = optionsAt(decorator) === 1 ? args[0] : undefined;
  const text = (value: StaticValue | undefined): string | undefined =>
    wiring.resolved(reader.text(decorator, value))?.text;
  if (name === 'Valid') return { checks: checksOf(main, decorator, wiring), position };
  if (name === 'PageableDefault') {
    const sort = reader.texts(decorator, [options['sort']]).map((key) => key.text);
    return { size: reader.number(decorator, options['size']), sort, position };
  }
  return {
    from: SOURCES[name],
    key: text(main),
    required: reader.flag(decorator, options['required']),
    defaultValue: text(options['defaultValue']),
    pathVariable: text(options['pathVar']),
    binds: reader.flag(decorator, options['binding']),
    position,
  };
}

/** The parameter that a decorator on the method is meant for. */
function addressee(
  decorator: Annotation,
  method: HandlerMethod,
  bindings: Bindings,
  wiring: Wiring,
): number | undefined {
  const { name, args } = decorator;
  const named = optionOf(decorator, 'parameter');
  if (named?.kind === 'string' || named?.kind === 'number')
    return parameterIndex(method, named.value, named.position, wiring);
  const parameters = method.parameters ?? [];
  if (name !== 'Valid' && args[0]?.kind === 'string') {
    // X-Trace-Id is for traceId or xTraceId.
    const plain = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, '').toLowerCase();
    const { value } = args[0];
    const spellings = [plain(value), plain(value.replace(/^x-/i, ''))];
    const index = parameters.findIndex((parameter) => spellings.includes(plain(parameter.name ?? '')));
    if (index >= 0) return index;
    const remedy = `Name the parameter, as in @${name}('${value}', { parameter: '${parameters[0]?.name ?? 'name'}' }).`;
    return wiring.reader.refuse(
      decorator,
      `stands on ${method.name}(), which has no parameter '${value}'`,
      remedy,
    );
  }
  const isMeant = (parameter: Parameter, index: number): boolean => {
    const from = bindings.get(index)?.from;
    const kind = kindOf(parameter.type);
    if (name === 'PageableDefault') return kind === 'pageable' || kind === 'sort';
    if (from) return name === 'Valid' && ['body', 'model-attribute', 'part'].includes(from);
    return kind === 'data' || (kind === 'unknown' && !parameters.some(({ type }) => kindOf(type) === 'data'));
  };
  const meant = parameters.flatMap((parameter, index) => (isMeant(parameter, index) ? index : []));
  const bodies = meant.filter((index) => bindings.has(index));
  if (parameters.length === 1) return 0;
  if (meant.length === 1 || bodies.length === 1) return bodies[0] ?? meant[0];
  const message = `does not say which parameter of ${method.name}() it is for`;
  return wiring.reader.refuse(decorator, message, "Name it, as in { parameter: 'pet' }.");
}

function checksOf(given: StaticValue | undefined, decorator: Annotation, wiring: Wiring): CheckDeclaration[] {
  const checks = itemsOf(given);
  if (checks.length > 0) return checks.flatMap((check) => checkOf(check, decorator, wiring) ?? []);
  if (!wiring.setting('validator')) {
    const remedy = 'Give it a schema or a Validator, or give <mvc:annotation-driven> a validator.';
    wiring.reader.refuse(decorator, 'has nothing to validate with', remedy);
  }
  return ['default'];
}

function checkOf(check: StaticValue, decorator: Annotation, wiring: Wiring): CheckDeclaration | undefined {
  const { position } = check;
  const refuse = (message: string, remedy: string): undefined =>
    wiring.reader.refuse(decorator, message, remedy, position);
  if (check.kind === 'string') {
    const bean = wiring.bean({ text: check.value, position }, '@Valid');
    return bean && { bean: bean.name };
  }
  if (check.kind === 'class') {
    const { instance } = check.type;
    const beans = wiring.beansOf(instance);
    if (beans.length === 1) return { bean: beans[0]!.name };
    return beans.length === 0
      ? refuse(`names ${instance.name}, of which there is no bean`, 'Make it a bean.')
      : refuse(`names ${instance.name}, of which there are several beans`, 'Give the name of one.');
  }
  if (check.kind === 'unreadable' && check.reference)
    return { export: wiring.exportIndex(classReference(check.reference, position)) };
  const schema = check.kind === 'object' ? dataOf(check) : undefined;
  if (schema) return schemaCheck(schema, position, wiring);
  return refuse('is given a schema that no module exports', 'Put it in an exported constant, and name that.');
}

/** Undefined if a part is known only at run time. */
function dataOf(value: StaticValue): {} | null | undefined {
  if ('value' in value) return value.value;
  if (value.kind === 'null') return null;
  if (value.kind !== 'array' && value.kind !== 'object') return undefined;
  const entries = [...(value.kind === 'array' ? value.items : value.entries).entries()];
  const parts = entries.map(([key, part]) => [key, dataOf(part)] as const);
  if (parts.some(([, part]) => part === undefined)) return undefined;
  return value.kind === 'array' ? parts.map(([, part]) => part) : Object.fromEntries(parts);
}
