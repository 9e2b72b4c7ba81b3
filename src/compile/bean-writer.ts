import type { CompiledBean, Place } from '../compiled/format.js';
import type { Position } from '../diagnostics/position.js';
import type { Problems } from '../diagnostics/problem.js';
import { expressionOf, isPrimitive, memberAccess } from '../factory/emit.js';
import { asFetched, asPassed } from '../planning/argument-order.js';
import type { BeanPlan, Creation, PropertyPlan, Site, ValuePlan } from '../planning/plan.js';
import type { ExportReference } from '../reflection/export-reference.js';
import type { Imports } from './imports.js';
import { Code } from './layout.js';
import { Names } from './names.js';

type Fields = { readonly [Key in keyof CompiledBean]?: unknown };

/** Turns plans into the data and the `create` functions of a compiled module. */
export class BeanWriter {
  /** Where a bean of the parent context is first needed. */
  needsParent: Place | undefined;
  binds = false;
  readonly #imports: Imports;
  readonly #names: Names;
  readonly #placeOf: (position: Position) => Place;
  readonly #problems: Problems;
  #outermost!: BeanPlan;

  constructor(imports: Imports, names: Names, placeOf: (position: Position) => Place, problems: Problems) {
    this.#imports = imports;
    this.#names = names;
    this.#placeOf = placeOf;
    this.#problems = problems;
  }

  write(plan: BeanPlan): Fields {
    this.#outermost = plan;
    return this.#bean(plan);
  }

  #bean(plan: BeanPlan): Fields {
    const { name, scope, binding, overrides, weaver, roles, events, productClasses, init, destroy, run } =
      plan;
    const { order, listeners, postConstruct, preDestroy, beanName, isProduct } = plan;
    const rare = { order, listeners, postConstruct, preDestroy, beanName, isProduct };
    const traits = { overrides, weaver, roles, events, productClasses, init, destroy, run, ...rare };
    this.binds ||= binding !== undefined;
    return {
      name,
      at: this.#placeOf(plan.position),
      scope: scope === 'singleton' ? undefined : scope,
      lazy: plan.lazy || undefined,
      primary: plan.primary || undefined,
      hidden: plan.hidden || undefined,
      dependsOn: plan.dependsOn?.map((ref) => this.#value(ref)),
      ...this.#creation(plan.creation),
      properties: plan.properties?.length
        ? plan.properties.map((property) => this.#property(property))
        : undefined,
      binding,
      traits: Object.values(traits).some((trait) => trait !== undefined) ? this.#data(traits) : undefined,
    };
  }

  #creation(creation: Creation): Fields {
    if (creation.kind === 'value') return { value: this.#value(creation.value) };
    if (!('args' in creation)) return this.#refuseLiveValue();
    const exported =
      creation.kind === 'function'
        ? creation.function
        : creation.kind === 'new' && 'reference' in creation.class
          ? creation.class.reference
          : undefined;
    if (creation.kind === 'new' && !exported) return this.#refuseLiveValue();
    const callee = exported && this.#imports.use(exported);

    const parameters = new Names(this.#names);
    const needs = new Map<string, unknown>();
    const parameterFor = (value: ValuePlan): string => {
      const data = this.#value(value);
      const name = parameters.take(wishFor(value));
      needs.set(name, data);
      return name;
    };
    const owner = creation.kind === 'method' ? parameterFor(creation.owner) : undefined;
    // The needs are fetched in the order that they are listed.
    const { argOrder } = creation;
    const args = asPassed(
      asFetched(creation.args, argOrder).map((arg) => expressionOf(arg, parameterFor)),
      argOrder,
    );
    const create = (call: string): Fields => ({
      needs: needs.size > 0 ? [...needs.values()] : undefined,
      // In parentheses a function is compiled with its module. An arrow is compiled when called, which costs more.
      create: new Code(`(function (${[...needs.keys()].join(', ')}) { return ${call}; })`),
    });

    if (creation.kind === 'method')
      return {
        method: creation.method,
        ...create(`${memberAccess(owner!, creation.method)}(${args.join(', ')})`),
      };
    const { value, owner: self, direct } = callee!;
    if (creation.kind === 'function') {
      const call = direct ? `${value}(${args.join(', ')})` : `${value}.call(${[self, ...args].join(', ')})`;
      return { function: [new Code(value), new Code(self)], ...create(call) };
    }
    // What source could not tell to be a class may be an arrow function, which the factory knows how to call.
    if (creation.mayBeFunction)
      return { class: new Code(value), needs: creation.args.map((arg) => this.#value(arg)), argOrder };
    return { class: new Code(value), ...create(`new ${value}(${args.join(', ')})`) };
  }

  #property({ name, path, value, isCall, autowired, position }: PropertyPlan): object {
    const isConstant = value.kind === 'constant' && isPrimitive(value.value);
    return {
      name,
      ...(isConstant ? { value: value.value } : { from: this.#value(value) }),
      path: path.length === 1 && path[0]!.kind === 'property' ? undefined : this.#data(path),
      isCall,
      autowired,
      at: this.#placeOf(position),
    };
  }

  #value(value: ValuePlan): unknown {
    return value.kind === 'ref' && !value.up && !value.expects ? value.name : this.#data(value);
  }

  /** Any part of a plan as data. The decoder undoes it. */
  #data(part: unknown): unknown {
    if (isPrimitive(part)) return part;
    if (Array.isArray(part)) return part.map((item) => this.#data(item));
    if ('module' in (part as object))
      return { imported: new Code(this.#imports.use(part as ExportReference).value) };

    const plan = part as ValuePlan;
    if (plan.kind === 'bean') return { inner: this.#bean(plan.plan), expects: plan.expects };
    if (plan.kind === 'ref') {
      if (plan.up) this.needsParent ??= this.#placeOf(plan.position);
      return { ref: plan.name, up: plan.up, expects: plan.expects };
    }
    if (plan.kind === 'deferred') {
      return {
        text: plan.written,
        isBeanName: plan.isBeanName,
        types: plan.types.length > 0 ? this.#data(plan.types) : undefined,
        ...this.#site(plan.site),
      };
    }
    if (plan.kind === 'converted') {
      const { value, target, site } = plan;
      const source =
        value.kind === 'deferred' ? (this.#data(value) as object) : { convert: this.#data(value) };
      return { ...source, to: Object.keys(target).length === 1 ? target.kind : target, ...this.#site(site) };
    }
    if (
      plan.kind === 'live-class' ||
      ('value' in plan && ['constant', 'index'].includes(plan.kind) && !isPrimitive(plan.value))
    ) {
      return this.#refuseLiveValue();
    }
    if (plan.kind === 'constant')
      return plan.value === undefined ? { kind: 'constant' } : { constant: plan.value };
    const fields = Object.entries(plan).map(([key, field]) =>
      key === 'position' ? ['at', this.#placeOf(field as Position)] : [key, this.#data(field)],
    );
    return Object.fromEntries(fields);
  }

  #site({ what, position }: Site): object {
    return { what, at: this.#placeOf(position) };
  }

  #refuseLiveValue(): Fields {
    const { name: bean, position } = this.#outermost;
    this.#problems.add({
      code: 'not-compilable',
      message: `bean '${bean}' holds a live class or object, which cannot be written to a file`,
      remedy: 'Let its namespace handler give class references and plain values.',
      position,
      bean,
    });
    return {};
  }
}

function wishFor(value: ValuePlan): string {
  if (value.kind === 'ref')
    return value.name.replace(/^.*[#/.](?=[A-Za-z])/, '').replace(/^./, (first) => first.toLowerCase());
  if (value.kind === 'proxy') return wishFor(value.bean);
  if (value.kind === 'resource') return wishFor(value.location);
  const named = 'site' in value ? /'([^']+)'/.exec(value.site.what)?.[1] : undefined;
  return named ?? (value.kind === 'bean' ? 'inner' : 'value');
}
