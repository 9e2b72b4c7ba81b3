import type { Analysis } from '../check/analysis.js';
import type { BeanDefinition } from '../definitions/bean-definition.js';
import { groupBy } from '../definitions/group-by.js';
import type { Problem } from '../diagnostics/problem.js';
import type { BeanPlan } from '../planning/plan.js';
import type { Planning } from '../planning/planning.js';
import { SCOPED_TARGET } from '../planning/role-methods.js';
import { describeType } from '../reflection/describe-type.js';
import { type Link, linksOf } from './links.js';

/** A top-level bean as its author thinks of it: a scoped proxy and its target are one. */
export interface Bean {
  readonly name: string;
  readonly aliases: readonly string[];
  /** Merged with its parents, and not masked. */
  readonly definition: BeanDefinition;
  /** Absent for an abstract bean and for a configurer, which planning itself acts on. */
  readonly plan?: BeanPlan;
  readonly scope: string;
  /** The name of its declared type, or else what its document says makes it. */
  readonly type: string;
  readonly anonymous: boolean;
  readonly builtIn: boolean;
  readonly problems: readonly Problem[];
}

/** The beans of some documents, and the links between them. */
export class Application {
  readonly planning: Planning;
  /** The paths of the documents that were read. */
  readonly documents: readonly string[];
  /** In document order, abstract ones included, and then the built-in ones. */
  readonly beans = new Map<string, Bean>();
  readonly links: readonly Link[];

  constructor({ planning, workspace, problems }: Analysis) {
    this.planning = planning;
    this.documents = Array.from(workspace.documents.files.values(), ({ file }) => file);
    const aliases = groupBy(planning.aliases, ([, name]) => name);
    const problemsByBean = groupBy(problems, ({ bean }) => bean && this.#ownerOf(bean));

    for (const name of planning.definitions.keys()) {
      if (this.isScopedTarget(name)) continue;
      const real = this.isScopedTarget(SCOPED_TARGET + name) ? SCOPED_TARGET + name : name;
      const written = workspace.registry.definitions.get(name);
      // A proxy has taken over the part that the real bean plays in autowiring.
      const { primary, autowireCandidate } = planning.definitions.get(name)!;
      const planned = planning.definitions.get(real)!;
      const isConfigurer = written !== undefined && !written.value && planned.value?.kind === 'null';
      const definition = isConfigurer
        ? written
        : real === name
          ? planned
          : { ...planned, primary, autowireCandidate };
      this.beans.set(name, {
        name,
        aliases: (aliases.get(name) ?? []).map(([alias]) => alias),
        definition,
        plan: isConfigurer ? undefined : planning.plans.get(real),
        scope: definition.scope?.text || 'singleton',
        type: isConfigurer ? makerName(definition) : written ? this.typeOf(definition) : 'built in',
        anonymous: written !== undefined && written.name === undefined,
        builtIn: written === undefined,
        problems: problemsByBean.get(name) ?? [],
      });
    }
    this.links = [...this.beans.values()].flatMap((bean) => linksOf(bean, this));
  }

  /** By a name or alias, with or without `&`. */
  find(written: string): Bean | undefined {
    const name = this.planning.catalog.find(written)?.name;
    return name === undefined ? undefined : this.beans.get(this.#ownerOf(name));
  }

  /** Whether planning made the name up, for the real bean behind a scoped proxy. */
  isScopedTarget(name: string): boolean {
    const { definitions, input } = this.planning;
    return name.startsWith(SCOPED_TARGET) && definitions.has(name) && !input.registry.definitions.has(name);
  }

  /** Whether it is the name of such a bean that was written inside another. */
  isInnerTarget(name: string): boolean {
    return this.isScopedTarget(name) && !this.planning.definitions.has(name.slice(SCOPED_TARGET.length));
  }

  typeOf(definition: BeanDefinition): string {
    const { type } = this.planning.catalog.types.productOf(definition);
    if (type.kind === 'unknown') return makerName(definition);
    // The type of a constant spells out its value, which may be a secret.
    return type.kind === 'literal' ? typeof type.value : describeType(type).replace(/'.*'/s, "'…'");
  }

  #ownerOf(name: string): string {
    if (!this.isScopedTarget(name)) return name;
    const owner = name.slice(SCOPED_TARGET.length);
    return this.isInnerTarget(name) ? owner.replace(/#\d+$/, '') : owner;
  }
}

function makerName({ class: type, factoryBean, factoryMethod }: BeanDefinition): string {
  const owner =
    factoryBean?.text ?? type?.text.replace(/^org\.springframework\..*\.|^.+#(?=[^/]+$)/, '') ?? '';
  return factoryMethod ? `${owner}.${factoryMethod.text}()` : owner;
}
