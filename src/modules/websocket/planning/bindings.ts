import { optionOf } from '../../../reflection/annotations.js';
import type { Annotation, Parameter, StaticValue } from '../../../reflection/type.js';
import type { CheckDeclaration } from '../../web/declarations.js';
import type { Binding as WebBinding } from '../../web/planning/binding.js';
import { decoratedBindings } from '../../web/planning/decorated-bindings.js';
import { type HandlerMethod, parameterIndex } from '../../web/planning/handler-method.js';
import type { Wiring } from '../../web/planning/wiring.js';
import { writtenBindings } from '../../web/planning/written-bindings.js';
import type { ArgumentDeclaration } from '../mappings/declarations.js';
import type { Role } from './methods.js';

export type Source = ArgumentDeclaration['from'];

/** What a document or decorators say about one parameter. */
export interface Binding extends Omit<WebBinding, 'from'> {
  readonly from?: Source;
}

const SOURCES = new Map<string, [Source, options: readonly string[]]>([
  ['DestinationVariable', ['destination', ['parameter']]],
  ['Header', ['header', ['parameter', 'required', 'defaultValue']]],
  ['Payload', ['payload', ['parameter', 'required']]],
]);

/** By the index of the parameter. The document wins over decorators. */
export function bindingsOf({ method, element }: Role, wiring: Wiring): Map<number, Binding> {
  const bindings = new Map<number, Binding>();
  function add(index: number | undefined, decorator: Annotation): void {
    if (index === undefined) return;
    if (bindings.has(index))
      wiring.reader.refuse(
        decorator,
        'is for a parameter that has its source already',
        'Remove one of the decorators.',
      );
    bindings.set(index, bindingOf(decorator, wiring));
  }
  const isSource = ({ name }: Annotation): boolean => SOURCES.has(name);
  for (const [index, { annotations = [] }] of method.parameters?.entries() ?? [])
    for (const decorator of annotations.filter(isSource)) add(index, decorator);
  for (const decorator of method.decorators.filter(isSource))
    add(addressee(decorator, method, wiring), decorator);

  // An <argument> is that of a route, but for the values of its 'from'.
  const parameters = method.parameters?.map((parameter) => ({ ...parameter, annotations: [] }));
  const written = element ? writtenBindings(element, { ...method, parameters, decorators: [] }, wiring) : [];
  for (const [index, binding] of written)
    bindings.set(index, { ...bindings.get(index), ...(binding as Binding) });
  return bindings;
}

function bindingOf(decorator: Annotation, wiring: Wiring): Binding {
  const { name, args, position } = decorator;
  const { reader } = wiring;
  const [from, known] = SOURCES.get(name)!;
  const hasName = args[0]?.kind !== 'object';
  const options = reader.options(decorator, hasName ? 1 : 0, known);
  const text = (value: StaticValue | undefined): string | undefined =>
    wiring.resolved(reader.text(decorator, value))?.text;
  return {
    from,
    key: hasName ? text(args[0]) : undefined,
    required: reader.flag(decorator, options['required']),
    defaultValue: text(options['defaultValue']),
    position,
  };
}

/** The parameter that a decorator on the method is meant for. */
function addressee(decorator: Annotation, method: HandlerMethod, wiring: Wiring): number | undefined {
  const named = optionOf(decorator, 'parameter');
  if (named?.kind === 'string' || named?.kind === 'number')
    return parameterIndex(method, named.value, named.position, wiring);
  const [{ parameters = [] }, [first]] = [method, decorator.args];
  if (first?.kind !== 'string' && parameters.length === 1) return 0;
  // x-trace-id is for traceId or xTraceId.
  const plain = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, '').toLowerCase();
  const spellings = first?.kind === 'string' ? [first.value, first.value.replace(/^x-/i, '')].map(plain) : [];
  const index = parameters.findIndex(({ name = '' }) => spellings.includes(plain(name)));
  if (index >= 0) return index;
  const message = `does not say which parameter of ${method.name}() it is for`;
  return wiring.reader.refuse(decorator, message, "Name it, as in { parameter: 'line' }.");
}

export function validsIn(decorators: readonly Annotation[] = []): Annotation[] {
  return decorators.filter(({ name }) => name === 'Valid');
}

/** What the `@Valid` decorators of a method and of its payload ask for. They are read as those of a route are. */
export function decoratedChecks(
  method: HandlerMethod,
  payload: Parameter,
  wiring: Wiring,
): readonly CheckDeclaration[] {
  const annotations = validsIn([...method.decorators, ...(payload.annotations ?? [])]).flatMap((valid) => {
    if (valid.args.length > 0 || wiring.setting('validator')) return { ...valid, id: 'beanwire/web#Valid' };
    const remedy = 'Give it a schema or a Validator, or give <websocket:message-broker> a validator.';
    return wiring.reader.refuse(valid, 'has nothing to validate with', remedy) ?? [];
  });
  const alone = { ...method, decorators: [], parameters: [{ ...payload, annotations }] };
  return decoratedBindings(alone, wiring).get(0)?.checks ?? [];
}
