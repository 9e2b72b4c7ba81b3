import type { Binding } from '../conversion/bind-properties.js';
import { ConversionError, convert } from '../conversion/convert.js';
import { parsePropertyPath } from '../conversion/property-path.js';
import type { Position } from '../diagnostics/position.js';
import { type Finding, Problems } from '../diagnostics/problem.js';
import { looksSecret, maskSecrets } from '../diagnostics/secrets.js';
import {
  PlaceholderError,
  type PlaceholderResolver,
  resolvePlaceholders,
} from '../environment/placeholders.js';
import { conversionFailure } from '../factory/failures.js';
import type {
  BeanPlan,
  Creation,
  DeferredPlan,
  PropertyPlan,
  RefPlan,
  Site,
  ValuePlan,
} from '../planning/plan.js';
import type { ExportReference } from '../reflection/export-reference.js';
import type { CompiledBean, CompiledConversion, CompiledProperty, CompiledValue, Place } from './format.js';
import { CompiledPosition } from './place.js';

/** An export that the module has imported already. */
export interface LiveExport extends ExportReference {
  readonly value: unknown;
  readonly owner?: unknown;
}

export type BindingTools = typeof import('../conversion/bound-paths.js');

const FAILED: ValuePlan = { kind: 'constant', value: undefined };

/** Turns the beans of a compiled module back into plans, resolving their placeholders on the way. */
export class Decoder {
  readonly problems = new Problems();
  readonly secrets: Set<string>;
  hasExpressions = false;
  readonly #resolvers: readonly PlaceholderResolver[];
  readonly #bindingTools: BindingTools | undefined;
  /** The names of beans that placeholders gave. */
  readonly #names: { name: string; bean: string; position: Position }[] = [];
  #bean = '';

  constructor(
    resolvers: readonly PlaceholderResolver[],
    secrets: Iterable<string>,
    bindingTools?: BindingTools,
  ) {
    this.#resolvers = resolvers;
    this.#bindingTools = bindingTools;
    this.secrets = new Set(secrets);
  }

  decode(bean: CompiledBean): BeanPlan {
    this.#bean = bean.name;
    return this.#plan(bean);
  }

  /** Reports the placeholders without a value in a text that no bean may use. */
  requireResolvable(bean: string, written: string, at: Place): void {
    this.#bean = bean;
    this.#resolve({ written, types: [], site: { what: 'a value', position: new CompiledPosition(at) } });
  }

  /** Reports the names that placeholders gave, and that no bean has. */
  requireBeans(isDefined: (name: string) => boolean): void {
    for (const { name, bean, position } of this.#names.filter((each) => !isDefined(each.name))) {
      this.#bean = bean;
      this.#report({
        code: 'unknown-bean',
        message: `refers to '${maskSecrets(name, this.secrets)}', which is not defined`,
        remedy: 'Give the placeholder the name of a bean.',
        position,
      });
    }
  }

  #plan(bean: CompiledBean): BeanPlan {
    const { name, scope = 'singleton', lazy, primary, hidden, traits } = bean;
    const position = new CompiledPosition(bean.at);
    const dependsOn = bean.dependsOn?.map((ref) => this.#value(ref, position) as RefPlan);
    const creation = this.#creation(bean, position);
    const written = bean.properties?.map((property) => this.#property(property));
    const properties = bean.binding ? [...this.#bound(bean, position), ...(written ?? [])] : written;
    const plan: BeanPlan = { name, position, scope, lazy, primary, hidden, dependsOn, creation, properties };
    return traits ? { ...plan, ...(this.#revive(traits, position) as object) } : plan;
  }

  #creation(bean: CompiledBean, position: Position): Creation {
    if (bean.value !== undefined)
      return { kind: 'value', value: this.#value(bean.value, position), position };
    const args = bean.needs?.map((value) => this.#value(value, position)) ?? [];
    const code = bean.create as Creation['code'];
    if (bean.method !== undefined)
      return { kind: 'method', owner: args.shift()!, method: bean.method, args, code, position };
    if (bean.function)
      return { kind: 'function', function: liveExport(...bean.function), args, code, position };
    return {
      kind: 'new',
      class: { kind: 'export', reference: liveExport(bean.class) },
      args,
      argOrder: bean.argOrder,
      code,
      position,
    };
  }

  #property({
    name,
    at,
    value,
    from,
    path = [{ kind: 'property', name }],
    isCall,
    autowired,
  }: CompiledProperty): PropertyPlan {
    const position = new CompiledPosition(at);
    return {
      name,
      path,
      value: from === undefined ? { kind: 'constant', value } : this.#value(from, position),
      isCall,
      autowired,
      position,
    };
  }

  #value(value: CompiledValue, position: Position): ValuePlan {
    return typeof value === 'string'
      ? { kind: 'ref', name: value, position }
      : (this.#revive(value, position) as ValuePlan);
  }

  /** Undoes what the compiler did to a part of a plan to write it as data. */
  #revive(data: unknown, position: Position): unknown {
    if (typeof data !== 'object' || data === null) return data;
    if (Array.isArray(data)) return data.map((item) => this.#revive(item, position));
    if ('imported' in data) return liveExport(data.imported);
    const { up, expects } = data as Partial<RefPlan>;
    if ('ref' in data) return { kind: 'ref', name: data.ref, up, expects, position };
    if ('inner' in data) return { kind: 'bean', plan: this.#plan(data.inner as CompiledBean), expects };
    if ('constant' in data) return { kind: 'constant', value: data.constant };
    if ('text' in data || 'convert' in data) return this.#conversion(data as CompiledConversion);

    const fields: Record<string, unknown> = {};
    for (const [key, field] of Object.entries(data)) {
      if (key === 'at') fields['position'] = new CompiledPosition(field as string);
      else fields[key] = this.#revive(field, position);
    }
    this.hasExpressions ||= fields['kind'] === 'expression';
    return fields;
  }

  #conversion({
    text,
    isBeanName,
    types = [],
    convert: source,
    to,
    what,
    at,
  }: CompiledConversion): ValuePlan {
    const site = { what, position: new CompiledPosition(at) };
    const value =
      text === undefined
        ? this.#value(source!, site.position)
        : this.#resolve({
            written: text,
            isBeanName,
            types: this.#revive(types, site.position) as DeferredPlan['types'],
            site,
          });
    return to === undefined
      ? value
      : this.#fold({ kind: 'converted', value, target: typeof to === 'string' ? { kind: to } : to, site });
  }

  #resolve({ written, isBeanName, types, site }: Omit<DeferredPlan, 'kind'>): ValuePlan {
    try {
      const { text, isNull, hasExpression, origins } = resolvePlaceholders(written, this.#resolvers, {
        expressions: true,
      });
      for (const { key, value } of origins)
        if (looksSecret(key) || looksSecret(site.what)) this.secrets.add(value);
      this.hasExpressions ||= hasExpression;
      if (isBeanName && !isNull && !hasExpression)
        this.#names.push({ name: text, bean: this.#bean, position: site.position });
      return hasExpression
        ? { kind: 'expression', template: text, beans: [], types, site }
        : { kind: 'constant', value: isNull ? null : text };
    } catch (error) {
      if (!(error instanceof PlaceholderError)) throw error;
      return this.#report({ ...error.finding, position: site.position });
    }
  }

  /** A value that does not convert fails the start, even in a bean that is built later. */
  #fold(plan: ValuePlan & { kind: 'converted' }): ValuePlan {
    if (plan.value.kind !== 'constant') return plan;
    try {
      const value = convert(plan.value.value, plan.target);
      return Object(value) === value ? plan : { kind: 'constant', value };
    } catch (error) {
      if (!(error instanceof ConversionError)) throw error;
      return this.#report(conversionFailure(error, plan.value.value, plan.site));
    }
  }

  #bound({ binding }: CompiledBean, position: Position): PropertyPlan[] {
    const { boundPaths, placeholderFor } = this.#bindingTools!;
    const valueOf = (part: Binding, site: Site): ValuePlan => {
      const value: ValuePlan =
        part.kind === 'leaf'
          ? this.#resolve({ written: placeholderFor(part.key, this.#resolvers), types: [], site })
          : part.kind === 'list'
            ? { kind: 'array', items: part.items.map((item) => valueOf(item, site)) }
            : {
                kind: 'object',
                entries: part.entries.map(([key, each]) => [
                  { kind: 'constant', value: key },
                  valueOf(each, site),
                ]),
              };
      return this.#fold({ kind: 'converted', value, target: part.target, site });
    };
    return boundPaths(binding!, this.#resolvers).map(([name, part]) => ({
      name,
      path: parsePropertyPath(name),
      value: valueOf(part, { what: `property '${name}'`, position }),
      position,
    }));
  }

  #report(finding: Finding): ValuePlan {
    this.problems.add({ ...finding, bean: this.#bean, message: `bean '${this.#bean}' ${finding.message}` });
    return FAILED;
  }
}

const NO_PATH: readonly string[] = [];

function liveExport(value: unknown, owner?: unknown): LiveExport {
  return { module: '', path: NO_PATH, value, owner };
}
