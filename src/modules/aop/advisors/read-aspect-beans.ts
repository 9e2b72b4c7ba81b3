import { beanDefinition } from '../../../definitions/bean-definition.js';
import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { KnownBean } from '../../../planning/catalog.js';
import { SCOPED_TARGET } from '../../../planning/role-methods.js';
import { findInheritedAnnotation, lineageOf, optionOf } from '../../../reflection/annotations.js';
import { withoutNothing } from '../../../reflection/relations.js';
import type { Annotation, Member, ObjectType } from '../../../reflection/type.js';
import { PointcutError } from '../pointcut/syntax.js';
import type { AdviceKind } from '../runtime/weaving.js';
import { addAdviceMethod } from './advice-methods.js';
import type { Declarations } from './declarations.js';
import { type NamedPointcuts, POINTCUT, expressionOf, wordOf } from './named-pointcuts.js';
import { addParents } from './parents.js';

const KINDS = new Map<string, AdviceKind>([
  ['beanwire/aop#Around', 'around'],
  ['beanwire/aop#Before', 'before'],
  ['beanwire/aop#After', 'after'],
  ['beanwire/aop#AfterReturning', 'after-returning'],
  ['beanwire/aop#AfterThrowing', 'after-throwing'],
]);

/** For `<aop:aspectj-autoproxy>`: reads the decorators of each bean whose class has `@Aspect`. */
export function readAspectBeans(
  switches: readonly NamespaceElement[],
  pointcuts: NamedPointcuts,
  declarations: Declarations,
): void {
  if (switches.length === 0) return;
  const { definitions, catalog } = declarations.planning;
  const isIncluded = inclusionTest(switches, declarations);
  for (const [name, definition] of definitions) {
    if (definition.abstract || name.startsWith(SCOPED_TARGET)) continue;
    const { type } = catalog.types.productOf(definition);
    if (type.kind !== 'object' || !findInheritedAnnotation(type, 'beanwire/aop#Aspect')) continue;
    declarations.aspects.add(name);
    if (isIncluded(name)) readAspect(catalog.find(name)!, type, pointcuts, declarations);
  }
}

function readAspect(
  aspect: KnownBean,
  type: ObjectType,
  pointcuts: NamedPointcuts,
  declarations: Declarations,
): void {
  const shared = { aspect, order: declarations.orderOf(aspect), group: declarations.nextGroup() };
  function read(member: Member, annotation: Annotation): void {
    const { id, position } = annotation;
    if (id === 'beanwire/aop#DeclareParents') return readParents(member, annotation, declarations);
    if (id === POINTCUT) {
      const written = pointcuts.ofMethod(member, annotation, type);
      return void declarations.pointcut(written, written.parameters);
    }
    const kind = KINDS.get(id);
    const expression = kind && declarations.resolved(expressionOf(annotation), aspect.name);
    if (!expression) return;
    const outcome = wordOf(optionOf(annotation, 'returning') ?? optionOf(annotation, 'throwing'));
    const argNames = wordOf(optionOf(annotation, 'argNames'));
    const method = { text: member.name, position };
    const pointcut = pointcuts.written(expression, type);
    addAdviceMethod({ ...shared, kind, method, pointcut, outcome, argNames, position }, declarations);
  }

  for (const member of type.members.values()) {
    for (const annotation of annotationsOf(member.name, type)) {
      try {
        read(member, annotation);
      } catch (error) {
        if (!(error instanceof PointcutError)) throw error;
        declarations.reportMistake('the pointcut', error, annotation.position);
      }
    }
  }
  for (const { name, annotations = [] } of type.hiddenMembers ?? []) {
    for (const { position } of annotations.filter(({ id }) => KINDS.has(id))) {
      const message = `has the advice '${name}', which nothing outside its class can call`;
      const remedy = 'Remove the # from its name.';
      declarations.planning.reportOn(aspect.name, { code: 'invalid-advice', message, remedy, position });
    }
  }
}

/** A method that overrides advice without declaring any is still that advice. */
function annotationsOf(member: string, type: ObjectType): Annotation[] {
  const declared = lineageOf(type).map(({ members }) =>
    (members.get(member)?.annotations ?? []).filter(({ id }) => id.startsWith('beanwire/aop#')),
  );
  return declared.find((annotations) => annotations.length > 0) ?? [];
}

function readParents(field: Member, annotation: Annotation, declarations: Declarations): void {
  const { position } = annotation;
  const pattern = wordOf(annotation.args[0]);
  const implementation = optionOf(annotation, 'defaultImpl');
  if (!pattern || implementation?.kind !== 'class' || !implementation.reference) {
    const message = 'the arguments of @DeclareParents cannot be read from source';
    const remedy = 'Give it a string, and as defaultImpl a class that is exported.';
    return declarations.planning.report({ code: 'invalid-advice', message, remedy, position });
  }
  const { module, path } = implementation.reference;
  const text = [
    implementation.reference.package ?? module,
    ...(path.length > 0 ? [path.join('.')] : []),
  ].join('#');
  const delegate = beanDefinition({ class: { text, position }, position });
  // JavaScript has no interface to name, so there the class stands for it.
  const type = field.type.kind === 'unknown' ? implementation.type.instance : withoutNothing(field.type);
  addParents({ pattern, type, delegate, position }, declarations);
}

function inclusionTest(
  switches: readonly NamespaceElement[],
  { planning }: Declarations,
): (name: string) => boolean {
  if (switches.some(({ children }) => children.length === 0)) return () => true;
  const patterns = switches
    .flatMap(({ children }) => children)
    .flatMap(({ attributes }) => {
      const { text, position } = attributes.get('name')!;
      try {
        return new RegExp(`^(?:${text})$`);
      } catch {
        const message = `'aop:include' has the name '${text}', which is not a regular expression`;
        planning.report({ code: 'schema', message, remedy: 'Write .* for any run of characters.', position });
        return [];
      }
    });
  return (name) => patterns.some((pattern) => pattern.test(name));
}
