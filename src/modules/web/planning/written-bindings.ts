import { namedTarget } from '../../../conversion/named-targets.js';
import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Word } from '../../../definitions/value.js';
import { directoryOf } from '../../../resources/locator.js';
import { readSource } from '../../../resources/read-source.js';
import type { CheckDeclaration } from '../declarations.js';
import type { Binding, Bindings, Source } from './binding.js';
import { schemaCheck } from './check-schema.js';
import { decoratedBindings } from './decorated-bindings.js';
import { type HandlerMethod, parameterIndex } from './handler-method.js';
import { wordsIn } from './settings.js';
import type { Wiring } from './wiring.js';

/** What the `<mvc:argument>` children of a route say, on top of the decorators of its method. */
export function writtenBindings(
  { children }: NamespaceElement,
  method: HandlerMethod,
  wiring: Wiring,
): Bindings {
  const bindings = new Map(decoratedBindings(method, wiring));
  const seen = new Set<number>();
  children.forEach((argument, place) => {
    const { attributes, position } = argument;
    const [name, written] = [attributes.get('name'), attributes.get('index')];
    // Where source shows no parameters, a name can only be that of the value.
    const key = written ? Number(written.text) : ((method.parameters && name?.text) ?? place);
    const index = parameterIndex(method, key, (written ?? name ?? argument).position, wiring);
    if (index === undefined) return;
    if (seen.has(index)) {
      const message = `two arguments of ${method.bean}.${method.name}() are for the same parameter`;
      wiring.planning.report({ code: 'duplicate-argument', message, remedy: 'Remove one.', position });
    }
    seen.add(index);
    bindings.set(index, overlaid(bindings.get(index), bindingOf(argument, method, wiring)));
  });
  return bindings;
}

/** Checks add up: saying where a value comes from must not switch off its validation. */
function overlaid(decorated: Binding | undefined, written: Binding): Binding {
  const said = Object.fromEntries(Object.entries(written).filter(([, value]) => value !== undefined));
  const checks = [...(decorated?.checks ?? []), ...(written.checks ?? [])];
  return { ...decorated, ...said, checks, position: written.position };
}

function bindingOf(
  { attributes, position }: NamespaceElement,
  method: HandlerMethod,
  wiring: Wiring,
): Binding {
  const setting = (name: string): Word | undefined => wiring.resolved(attributes.get(name));
  const [type, schema, required] = [setting('type'), setting('schema'), setting('required')];
  const check = schema && schemaOf(schema, wiring);
  const validators = wordsIn(setting('validator')).flatMap((name) => wiring.bean(name, 'an argument') ?? []);
  return {
    from: setting('from')?.text as Source | undefined,
    key: (setting('key') ?? (method.parameters ? undefined : setting('name')))?.text,
    ...(type && typeOf(type, wiring)),
    required: required && required.text === 'true',
    defaultValue: setting('default')?.text,
    pathVariable: setting('path-variable')?.text,
    checks: [...(check ? [check] : []), ...validators.map(({ name }) => ({ bean: name }))],
    position,
  };
}

function typeOf({ text, position }: Word, { planning }: Wiring): Pick<Binding, 'type' | 'target'> {
  const target = namedTarget(text);
  const type = target ? undefined : planning.input.reflector.resolveType(text, directoryOf(position));
  if (!target && !type) {
    const remedy = 'Name a type such as number, integer[] or ./pet.ts#Pet.';
    planning.report({
      code: 'unknown-type',
      message: `an argument has the type '${text}', which does not exist`,
      remedy,
      position,
    });
  }
  return { type, target };
}

function schemaOf(location: Word, wiring: Wiring): CheckDeclaration | undefined {
  const { text, position } = location;
  if (!/\.json$/i.test(text)) return { export: wiring.exportIndex(location) };
  const { planning } = wiring;
  const [file] = planning.guarded(() => planning.input.locator.find(location)) ?? [];
  const source = file && planning.guarded(() => readSource(file, { requestedAt: position }));
  if (!source) return undefined;
  try {
    return schemaCheck(JSON.parse(source.text), position, wiring);
  } catch (error) {
    const message = `the schema '${text}' is not JSON: ${(error as Error).message}`;
    planning.report({ code: 'syntax', message, remedy: 'Correct the file.', position });
    return undefined;
  }
}
