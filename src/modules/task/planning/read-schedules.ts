import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import { findMethod } from '../../../planning/members.js';
import { findAnnotations, lineageOf, mayBeDecorated } from '../../../reflection/annotations.js';
import type { Annotation, ObjectType } from '../../../reflection/type.js';
import { DURATIONS, TRIGGER_OPTIONS } from '../triggers.js';
import { SCHEDULED, type Target, type Wiring } from './wiring.js';

const OPTIONS = [...TRIGGER_OPTIONS, 'scheduler', 'lock'] as const;
type Options = Partial<Record<(typeof OPTIONS)[number], Word>>;

/** One schedule as it is written, in a document or a decorator. */
export interface Declared extends Target {
  readonly options: Options;
  readonly position: Position;
}

export function writtenSchedules(wiring: Wiring): Declared[] {
  return wiring
    .elements('scheduled-tasks')
    .flatMap((group) => group.children.flatMap((element) => readElement(element, group, wiring) ?? []));
}

function readElement(
  element: NamespaceElement,
  group: NamespaceElement,
  wiring: Wiring,
): Declared | undefined {
  const trigger = element.attributes.get('trigger');
  if (trigger) {
    const remedy = 'Give the bean a TaskScheduler, and let each run schedule the next for a Date.';
    return wiring.refuse(
      "'task:scheduled' cannot take its times from a trigger bean",
      remedy,
      trigger.position,
    );
  }
  const options: Options = {};
  for (const key of OPTIONS) {
    const attribute = key.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`);
    options[key] = element.attributes.get(attribute) ?? group.attributes.get(attribute);
  }
  const target = wiring.targetOf(element);
  return target && { ...target, options, position: element.position };
}

export function decoratedSchedules(wiring: Wiring): Declared[] {
  if (!wiring.annotationDriven) return [];
  const { catalog, definitions } = wiring.planning;
  return [...definitions].flatMap(([name, definition]) => {
    // A bean that is a value stands for one that exists already.
    if (definition.abstract || definition.value) return [];
    const { type } = catalog.types.productOf(definition);
    if (!mayBeDecorated(type)) return [];
    const scope = definition.scope?.text || 'singleton';
    return [...type.members.values()].flatMap((member) =>
      decoratorsOf(type, member.name).flatMap((decorator): Declared | [] => {
        const { position } = decorator;
        const options = readDecorator(decorator, wiring);
        if (scope !== 'singleton') {
          const message = `stands on '${name}', which has the scope '${scope}'`;
          return wiring.reader.refuse(decorator, message, 'Schedule a method of a singleton.') ?? [];
        }
        if (!options || !findMethod(type, member.name)) return [];
        return {
          bean: catalog.find(name)!,
          method: { text: member.name, position },
          member,
          options,
          position,
        };
      }),
    );
  });
}

/** An override keeps the schedules of its superclass, unless it has some of its own. */
function decoratorsOf(type: ObjectType, method: string): Annotation[] {
  const levels = lineageOf(type).map(({ members }) => findAnnotations(members.get(method), SCHEDULED));
  return levels.find((found) => found.length > 0) ?? [];
}

/** Undefined once a mistake is reported. */
function readDecorator(decorator: Annotation, { reader, annotationDriven }: Wiring): Options | undefined {
  if (!reader.required(decorator)) return undefined;
  const given = reader.options(decorator, 0, OPTIONS);
  const options: Options = { scheduler: annotationDriven!.attributes.get('scheduler') };
  for (const key of OPTIONS) {
    const value = given[key];
    const isMilliseconds = value?.kind === 'number' && (DURATIONS as readonly string[]).includes(key);
    const word = isMilliseconds
      ? { text: String(value.value), position: value.position }
      : reader.text(decorator, value);
    if (word) options[key] = word;
  }
  const isRead = decorator.args[0]!.kind === 'object' && Object.keys(given).every((key) => key in options);
  return isRead ? options : undefined;
}
