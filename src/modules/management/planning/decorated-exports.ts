import { rewriteDefinitions } from '../../../definitions/rewrite.js';
import type { Planning } from '../../../planning/planning.js';
import { findInheritedAnnotation, lineageOf, mayBeDecorated } from '../../../reflection/annotations.js';
import type { Annotation, Member, ObjectType } from '../../../reflection/type.js';
import { DecoratorReader } from '../../context/decorator-reader.js';
import { type BeanExport, type Exports, attributeOf } from './exports.js';

const OURS = 'beanwire/management#';
const RESOURCE = `${OURS}ManagedResource`;
const ATTRIBUTE = `${OURS}ManagedAttribute`;
const OPERATION = `${OURS}ManagedOperation`;

/** Adds what the classes of the singletons export, and warns of decorators that can have no effect. */
export function readDecoratedExports(exports: Exports): void {
  const { planning } = exports;
  const reader = new DecoratorReader((finding) => planning.report(finding));
  for (const [name, outermost] of planning.definitions) {
    if (outermost.abstract) continue;
    rewriteDefinitions(outermost, (definition) => {
      const typed = planning.catalog.types.productOf(definition);
      const { type } = typed;
      if (!mayBeDecorated(type)) return definition;
      const resource = findInheritedAnnotation(type, RESOURCE);
      const scope = definition.scope?.text || 'singleton';
      if (!resource) {
        warn(
          name,
          oursAmong(lineageOf(type).flatMap((each) => [...each.members.values()]))[0],
          'its class lacks @ManagedResource',
          'Add that to the class.',
          planning,
        );
      } else if (definition !== outermost || (scope !== 'singleton' && scope !== 'application')) {
        warn(
          name,
          resource,
          'only singletons with names are exported',
          'Make it one, beside the other beans.',
          planning,
        );
      } else {
        const exported = exports.of(name, typed);
        exported.description = descriptionOf(resource, reader);
        readMembers(type, exported, reader);
      }
      return definition;
    });
  }
}

function readMembers(type: ObjectType, exported: BeanExport, reader: DecoratorReader): void {
  for (const decorator of oursAmong(lineageOf(type).flatMap((each) => each.hiddenMembers ?? [])))
    reader.refuse(decorator, 'stands on a #private member', 'Move it to a public one.');
  for (const member of type.members.values()) {
    const operation = findInheritedAnnotation(type, OPERATION, member.name);
    if (operation)
      exported.addOperation(
        { text: member.name, position: operation.position },
        descriptionOf(operation, reader),
      );
    const attribute = findInheritedAnnotation(type, ATTRIBUTE, member.name);
    if (attribute) readAttribute(type, member, attribute, exported, reader);
  }
}

function readAttribute(
  type: ObjectType,
  member: Member,
  decorator: Annotation,
  exported: BeanExport,
  reader: DecoratorReader,
): void {
  const options = reader.options(decorator, 0, ['description', 'readOnly']);
  const description = reader.text(decorator, options.description)?.text;
  const readOnly = reader.flag(decorator, options.readOnly) ?? false;
  const { position } = decorator;
  const name = member.kind === 'method' ? attributeOf(member.name) : undefined;
  if (name === undefined)
    return exported.addAttribute({ text: member.name, position }, readOnly, description);

  const suffix = member.name.replace(/^(?:get|is|set)/, '');
  const isDecorated = (other: string): boolean =>
    findInheritedAnnotation(type, ATTRIBUTE, other) !== undefined;
  if (member.name !== `set${suffix}`)
    exported.addAttribute({ text: name, position }, readOnly || !isDecorated(`set${suffix}`), description);
  else if (![`get${suffix}`, `is${suffix}`, name].some(isDecorated))
    reader.refuse(
      decorator,
      `stands on ${member.name}(), but on nothing that reads '${name}'`,
      'Put it on the getter too, or use @ManagedOperation.',
    );
}

function descriptionOf(decorator: Annotation, reader: DecoratorReader): string | undefined {
  return reader.text(decorator, reader.options(decorator, 0, ['description']).description)?.text;
}

function oursAmong(members: readonly Member[]): Annotation[] {
  return members.flatMap(({ annotations = [] }) => annotations).filter(({ id }) => id.startsWith(OURS));
}

function warn(
  bean: string,
  decorator: Annotation | undefined,
  reason: string,
  remedy: string,
  planning: Planning,
): void {
  if (!decorator) return;
  const message = `has @${decorator.name}, which has no effect because ${reason}`;
  planning.reportOn(bean, {
    code: 'ignored-decorator',
    severity: 'warning',
    message,
    remedy,
    position: decorator.position,
  });
}
