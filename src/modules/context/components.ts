import { basename } from 'node:path';
import { type Callback, beanDefinition } from '../../definitions/bean-definition.js';
import { decapitalised } from '../../definitions/letter-case.js';
import type { Word } from '../../definitions/value.js';
import type { ModuleSite } from '../../planning/documents/namespace-handler.js';
import { lineageOf } from '../../reflection/annotations.js';
import type {
  Annotated,
  Annotation,
  ClassType,
  Member,
  ObjectType,
  StaticValue,
} from '../../reflection/type.js';
import { directoryOf } from '../../resources/locator.js';
import { conditionsOf } from './conditions.js';
import { DecoratorReader, decoratorOn, decoratorsOn } from './decorator-reader.js';
import type { Candidate, Findings } from './findings.js';
import { checkStatics } from './placement.js';
import { traitsOf } from './traits.js';

/** The decorators that make a class a component. Each takes the name of the bean. */
const STEREOTYPES = new Set([
  'beanwire#Component',
  'beanwire#Service',
  'beanwire#Repository',
  'beanwire#Configuration',
  'beanwire/web#Controller',
  'beanwire/web#RestController',
  'beanwire/web#ControllerAdvice',
  'beanwire/web#RestControllerAdvice',
]);

const BEAN_OPTIONS = ['name', 'initMethod', 'destroyMethod', 'runMethod', 'autowireCandidate'] as const;

export function stereotypeOf({ annotations = [] }: ObjectType): Annotation | undefined {
  const stereotypes = annotations.filter(({ id }) => STEREOTYPES.has(id));
  return stereotypes.find(({ args }) => args.length > 0) ?? stereotypes[0];
}

/** Turns classes, and what they declare, into definitions. */
export class ComponentReader {
  readonly reader: DecoratorReader;
  readonly #site: ModuleSite;
  readonly #findings: Findings;
  readonly #proxiesScopes: boolean;

  constructor(site: ModuleSite, findings: Findings, proxiesScopes: boolean = false) {
    this.reader = new DecoratorReader((finding) => site.problems.add(finding));
    this.#site = site;
    this.#findings = findings;
    this.#proxiesScopes = proxiesScopes;
  }

  /** `importer` is the key of the class whose `@Import` names this one. */
  add(type: ClassType, reference: Word, importer?: string): void {
    const { instance } = type;
    const { candidates } = this.#findings;
    const key = instance.id ?? reference.text;
    const known = candidates.get(key);
    if (known) {
      const via = known.via && importer !== undefined ? [...known.via, importer] : undefined;
      candidates.set(key, { ...known, via });
      return;
    }
    this.#inProfile(instance, () => {
      const name = this.#nameOf(instance);
      const { position } = stereotypeOf(instance) ?? reference;
      const traits = traitsOf(instance, { lazy: false, proxy: this.#proxiesScopes }, this.reader);
      const definition = beanDefinition({ ...traits, name, class: reference, position });
      const conditions = conditionsOf(instance, this.reader, this.#site.reflector);
      this.#addClass(type, {
        key,
        name,
        definition,
        conditions,
        via: importer === undefined ? undefined : [importer],
      });
    });
  }

  /** Reads the `@Bean` methods and the imports of the classes that documents name. */
  addWrittenBeans(): void {
    const { registry, reflector } = this.#site;
    // The loop also meets the beans that `@ImportResource` adds on the way.
    for (const [name, definition] of registry.definitions) {
      const { class: written, scanned, abstract, factoryMethod, staticField } = definition;
      if (!written || scanned || abstract || factoryMethod || staticField) continue;
      const resolved = reflector.resolve(written.text, directoryOf(written.position));
      if (!resolved.found || resolved.type.kind !== 'class' || !stereotypeOf(resolved.type.instance))
        continue;
      const key = resolved.type.instance.id ?? written.text;
      if (!this.#findings.candidates.has(key))
        this.#addClass(resolved.type, { key, name, definition, conditions: [], isWritten: true });
    }
  }

  #addClass(type: ClassType, found: Candidate): void {
    const { instance, statics } = type;
    const isConfiguration = decoratorOn(instance, 'Configuration') !== undefined;
    const owner = { ...found, type: instance, isConfiguration };
    this.#register(owner);
    checkStatics(statics, this.reader);
    this.#addImports(instance, owner);
    for (const { name } of instance.members.values()) {
      // A method that overrides a `@Bean` method is one too.
      const declared = lineageOf(instance)
        .map(({ members }) => members.get(name))
        .find((each) => decoratorOn(each, 'Bean'));
      if (declared) this.#addBeanMethod(declared, owner, false);
    }
    for (const member of statics.members.values())
      if (decoratorOn(member, 'Bean')) this.#addBeanMethod(member, owner, true);
  }

  #addImports(instance: ObjectType, owner: Candidate): void {
    const { reader } = this;
    const site = this.#site;
    const all = (name: string): Annotation[] =>
      lineageOf(instance).flatMap((each) => decoratorsOn(each, name));
    for (const decorator of all('Import')) {
      for (const value of decorator.args) {
        const reference = reader.class(decorator, value);
        if (reference && value.kind === 'class') this.add(value.type, reference, owner.key);
      }
    }
    for (const decorator of all('PropertySource').filter((each) => this.#isUnconditional(each, owner))) {
      const { ignoreResourceNotFound } = reader.options(decorator, 1, ['ignoreResourceNotFound']);
      const prefix = reader.flag(decorator, ignoreResourceNotFound) ? 'optional:' : '';
      for (const { text, position } of reader.texts(decorator, [reader.required(decorator)]))
        this.#findings.propertyFiles.push({ text: prefix + text, position });
    }
    for (const decorator of all('ImportResource').filter((each) => this.#isUnconditional(each, owner))) {
      for (const location of reader.texts(decorator, decorator.args))
        site.load({ text: site.resolve(location, 'an import'), position: location.position });
    }
  }

  /** Files are read before any condition can be judged. */
  #isUnconditional(decorator: Annotation, owner: Candidate): boolean {
    const isCertain = ({ key, conditions, via }: Candidate, seen: readonly string[]): boolean =>
      conditions.length === 0 &&
      !seen.includes(key) &&
      (via?.some((each) => isCertain(this.#findings.candidates.get(each)!, [...seen, key])) ?? true);
    if (isCertain(owner, [])) return true;
    const remedy = 'Move it to a class without conditions, or choose the class with @Profile.';
    this.reader.refuse(decorator, 'stands on a class that depends on a condition', remedy);
    return false;
  }

  #addBeanMethod(method: Member, owner: Candidate, isStatic: boolean): void {
    const { reader } = this;
    const decorator = decoratorOn(method, 'Bean')!;
    if (method.kind !== 'method') return;
    this.#inProfile(method, () => {
      const { position, args } = decorator;
      const options =
        args[0]?.kind === 'object' ? reader.options(decorator, 0, BEAN_OPTIONS) : { name: args[0] };
      const [name = method.name, ...aliases] = reader
        .texts(decorator, [options.name])
        .map(({ text }) => text);
      const callback = (value: StaticValue | undefined): Callback | undefined => {
        const word = reader.text(decorator, value);
        return word && { ...word, optional: false };
      };
      const definition = beanDefinition({
        ...traitsOf(method, { lazy: owner.definition.lazyInit, proxy: this.#proxiesScopes }, reader),
        ...(isStatic ? { class: owner.definition.class } : { factoryBean: { text: owner.name, position } }),
        factoryMethod: { text: method.name, position },
        name,
        aliases,
        initMethod: callback(options.initMethod),
        destroyMethod: callback(options.destroyMethod),
        runMethod: callback(options.runMethod),
        autowireCandidate: reader.flag(decorator, options.autowireCandidate) ?? true,
        position,
      });
      const conditions = conditionsOf(method, reader, this.#site.reflector);
      const key = `${owner.key}${isStatic ? '.' : '.prototype.'}${method.name}`;
      this.#register({ key, name, definition, conditions, via: [owner.key] });
    });
  }

  /** The first of a name holds the place for all. Which of them is the bean is settled while planning. */
  #register(candidate: Candidate): void {
    const { registry } = this.#site;
    const { key, name, definition } = candidate;
    const isFree = (each: string): boolean =>
      !registry.definitions.has(each) && !registry.aliases.has(each) && !registry.singletons.has(each);
    this.#findings.candidates.set(key, candidate);
    if (isFree(name)) registry.add({ ...definition, aliases: definition.aliases.filter(isFree) });
  }

  #inProfile(holder: Annotated, action: () => void): void {
    const guarded = decoratorsOn(holder, 'Profile').reduce((inner, decorator) => {
      const expressions = this.reader.required(decorator) ? this.reader.texts(decorator, decorator.args) : [];
      if (expressions.length === 0) return inner;
      const text = expressions.map((each) => each.text).join(', ');
      return () => this.#site.inProfile({ text, position: expressions[0]!.position }, inner);
    }, action);
    guarded();
  }

  /** As in Spring: `userService` for `UserService`, but `URLParser` stays. */
  #nameOf(instance: ObjectType): string {
    const stereotype = stereotypeOf(instance);
    // Controller advice takes options in the place of a name.
    const isNamed = stereotype && !stereotype.name.endsWith('Advice');
    const given = isNamed ? this.reader.text(stereotype, stereotype.args[0])?.text : undefined;
    if (given) return given;
    const stem = basename(instance.position?.file ?? '').replace(/\..*$/, '');
    const name = /^default(?:_\d+)?$/.test(instance.name)
      ? stem.replace(/[-_ ]+(.)/g, (_, first: string) => first.toUpperCase())
      : instance.name;
    return decapitalised(name);
  }
}
