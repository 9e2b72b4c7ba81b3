import type { Property } from '../../definitions/bean-definition.js';
import type { Value } from '../../definitions/value.js';
import type { Position } from '../../diagnostics/position.js';
import { didYouMean, listOf } from '../../diagnostics/suggest.js';
import { optionOf } from '../../reflection/annotations.js';
import type { Annotated, Annotation, Member, Parameter, Signature } from '../../reflection/type.js';
import { type DecoratorReader, decoratorOn, isOurs } from './decorator-reader.js';
import { isAddressed, signatureOf } from './placement.js';

const OF_DEPENDENCIES = new Set(['Autowired', 'Qualifier', 'Value', 'Lazy']);
const SETTER = /^set(\p{Lu})(.*)$/u;

/** What a decorated field, setter or method is given. */
export function injectionOf(member: Member, reader: DecoratorReader): Property | undefined {
  const own = aboutDependencies(member);
  if (decoratorOn(member, 'Bean')) return undefined;
  const signature = signatureOf(member);
  if (!signature) {
    const position = own[0]?.position;
    return (
      position && {
        name: { text: member.name, position },
        value: valueOf(own, member.name, position, reader),
        member: member.name,
      }
    );
  }

  const { position } = own[0] ?? signature.parameters.flatMap(aboutDependencies)[0] ?? {};
  if (!position) return undefined;
  const items = decoratorsOfParameters(signature, own, reader).map((decorators, index) =>
    valueOf(decorators, signature.parameters[index]!.name ?? '', position, reader),
  );
  const [, initial, rest] = SETTER.exec(member.name) ?? [];
  return initial !== undefined && items.length === 1
    ? {
        name: { text: (/^\p{Lu}/u.test(rest!) ? initial : initial.toLowerCase()) + rest, position },
        value: items[0]!,
        member: member.name,
      }
    : {
        name: { text: member.name, position },
        value: { kind: 'list', items, merge: false, position },
        member: member.name,
      };
}

/** The values of a constructor's or factory method's decorated parameters. `holder` is the class or the method. */
export function argumentsOf(
  signature: Signature,
  holder: Annotated,
  reader: DecoratorReader,
): Map<number, Value> {
  // Unless they name a parameter, @Qualifier and @Lazy are about the bean here.
  const outer = aboutDependencies(holder).filter((each) => each.name === 'Value' || isAddressed(each));
  const values = new Map<number, Value>();
  for (const [index, decorators] of decoratorsOfParameters(signature, outer, reader).entries()) {
    const [first] = decorators;
    if (first)
      values.set(index, valueOf(decorators, signature.parameters[index]!.name ?? '', first.position, reader));
  }
  return values;
}

export function aboutDependencies({ annotations = [] }: Annotated): Annotation[] {
  return annotations.filter((each) => isOurs(each) && OF_DEPENDENCIES.has(each.name));
}

/** For each parameter its own decorators, then those that name it, then those that are for all. */
function decoratorsOfParameters(
  signature: Signature,
  outer: readonly Annotation[],
  reader: DecoratorReader,
): Annotation[][] {
  const parameters = signature.parameters.filter(({ rest }) => !rest);
  const lists = parameters.map(aboutDependencies);
  for (const decorator of outer.filter(isAddressed))
    lists[indexMeantBy(decorator, parameters, reader)]?.push(decorator);
  for (const decorator of outer.filter((each) => !isAddressed(each))) {
    if (decorator.name !== 'Value' || parameters.length === 1) for (const list of lists) list.push(decorator);
    else
      reader.refuse(
        decorator,
        'does not say which parameter it is for',
        `Add { parameter: '${parameters[0]?.name ?? 'name'}' }.`,
      );
  }
  return lists;
}

function indexMeantBy(
  decorator: Annotation,
  parameters: readonly Parameter[],
  reader: DecoratorReader,
): number {
  const address = optionOf(decorator, 'parameter')!;
  const wanted = address.kind === 'number' ? address.value : reader.text(decorator, address)?.text;
  const index = parameters.findIndex(({ name }, at) => name === wanted || at === wanted);
  if (index >= 0 || wanted === undefined) return wanted === undefined ? -1 : index;
  const names = parameters.flatMap(({ name }) => name ?? []);
  const remedy = didYouMean(
    String(wanted),
    names,
    names.length > 0 ? `The parameters are ${listOf(names)}.` : 'Remove it.',
  );
  reader.refuse(
    decorator,
    `is for the parameter '${wanted}', which does not exist`,
    remedy,
    address.position,
  );
  return -1;
}

function valueOf(
  annotations: readonly Annotation[],
  name: string,
  fallback: Position,
  reader: DecoratorReader,
): Value {
  const [value, qualifier, autowired, lazy] = ['Value', 'Qualifier', 'Autowired', 'Lazy'].map((each) =>
    decoratorOn({ annotations }, each),
  );
  for (const each of [value, qualifier]) if (each) reader.options(each, 1, ['parameter']);
  if (value) {
    const word = reader.text(value, reader.required(value));
    // An optional search that finds nothing keeps the mistake from setting off others.
    return word
      ? { kind: 'text', ...word }
      : { kind: 'autowired', name: '', qualifier: '', required: false, position: value.position };
  }
  const options = autowired && reader.options(autowired, 0, ['required', 'type']);
  return {
    kind: 'autowired',
    name,
    qualifier: qualifier && reader.text(qualifier, reader.required(qualifier))?.text,
    type: autowired && reader.class(autowired, options?.type),
    required: autowired && reader.flag(autowired, options?.required),
    lazy: lazy && (isAddressed(lazy) || reader.flag(lazy, lazy.args[0]) !== false),
    position: annotations[0]?.position ?? fallback,
  };
}
