import { listOf } from '../../diagnostics/suggest.js';
import { signaturesOf } from '../../planning/members.js';
import { optionOf } from '../../reflection/annotations.js';
import type { Annotated, Annotation, Member, ObjectType, Signature } from '../../reflection/type.js';
import { type DecoratorReader, decoratorOn, isOurs } from './decorator-reader.js';

type Place = 'a class' | 'a @Bean method' | 'a method' | 'a field' | 'a parameter';

const ON_CLASSES: readonly Place[] = ['a class'];
const ON_BEANS: readonly Place[] = ['a class', 'a @Bean method'];
const ON_DEPENDENCIES: readonly Place[] = ['a field', 'a method', 'a parameter'];

/** A decorator that is not listed may stand anywhere. */
const PLACES: Readonly<Record<string, readonly Place[]>> = {
  Component: ON_CLASSES,
  Service: ON_CLASSES,
  Repository: ON_CLASSES,
  Configuration: ON_CLASSES,
  Import: ON_CLASSES,
  ImportResource: ON_CLASSES,
  PropertySource: ON_CLASSES,
  Bean: ['a @Bean method'],
  Scope: ON_BEANS,
  Primary: ON_BEANS,
  DependsOn: ON_BEANS,
  Profile: ON_BEANS,
  Conditional: ON_BEANS,
  ConditionalOnProperty: ON_BEANS,
  ConditionalOnBean: ON_BEANS,
  ConditionalOnMissingBean: ON_BEANS,
  ConfigurationProperties: ON_BEANS,
  Order: [...ON_BEANS, 'a method'],
  Autowired: ON_DEPENDENCIES,
  PostConstruct: ['a method'],
  PreDestroy: ['a method'],
  EventListener: ['a method'],
};

/** Reports our decorators where they could only be ignored. */
export function checkPlacement(type: ObjectType, reader: DecoratorReader): void {
  check(type, 'a class', reader);
  for (const member of type.members.values()) checkMember(member, reader);
  for (const member of type.hiddenMembers ?? []) {
    const message = `cannot stand on '${member.name}', which nothing outside the class can reach`;
    for (const each of oursOn(member))
      reader.refuse(each, message, `Declare it as private ${member.name.slice(1)}.`);
  }
}

export function checkStatics({ members }: ObjectType, reader: DecoratorReader): void {
  for (const member of members.values()) {
    const message = `cannot stand on the static '${member.name}'`;
    if (decoratorOn(member, 'Bean')) checkMember(member, reader);
    else for (const each of oursOn(member)) reader.refuse(each, message, 'Make it a member of the instance.');
  }
}

function checkMember(member: Member, reader: DecoratorReader): void {
  if (!member.annotations) return;
  check(member, placeOf(member), reader);
  for (const parameter of signatureOf(member)?.parameters ?? []) check(parameter, 'a parameter', reader);
}

function check(holder: Annotated, place: Place, reader: DecoratorReader): void {
  for (const decorator of oursOn(holder)) {
    const places = PLACES[decorator.name];
    if (!places || places.includes(place)) continue;
    const allowed = decorator.name === 'Bean' ? 'a method' : listOf(places, 'or');
    reader.refuse(decorator, `cannot stand on ${place}`, `Put it on ${allowed}.`);
  }
}

export function signatureOf(member: Member | undefined): Signature | undefined {
  return member?.kind === 'method' ? signaturesOf(member.type)[0] : undefined;
}

/** Whether a decorator on a class or method is meant for one of the parameters. */
export function isAddressed(decorator: Annotation): boolean {
  return optionOf(decorator, 'parameter') !== undefined;
}

function placeOf(member: Member): Place {
  if (member.kind !== 'method') return 'a field';
  return decoratorOn(member, 'Bean') ? 'a @Bean method' : 'a method';
}

function oursOn({ annotations = [] }: Annotated): Annotation[] {
  return annotations.filter(isOurs);
}
