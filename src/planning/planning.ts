import type { BeanDefinition } from '../definitions/bean-definition.js';
import type { Origin, RefValue, Word } from '../definitions/value.js';
import { BeansError } from '../diagnostics/errors.js';
import type { Position } from '../diagnostics/position.js';
import { type Finding, type Problem, Problems } from '../diagnostics/problem.js';
import { maskSecrets } from '../diagnostics/secrets.js';
import type { Configurer } from '../environment/configurer.js';
import type { Environment } from '../environment/environment.js';
import type { PlaceholderResolver } from '../environment/placeholders.js';
import type { PropertyCondition } from '../environment/property-condition.js';
import type { PropertyEntry } from '../environment/property-source.js';
import { isJavaScript, isTypeScript } from '../reflection/file-kinds.js';
import type { Reflector } from '../reflection/reflector.js';
import type { Location, Locator } from '../resources/locator.js';
import { Catalog, type KnownBean } from './catalog.js';
import type { Alias, DefinitionRegistry } from './definition-registry.js';
import type { BeanPlan } from './plan.js';

export interface PlanningInput {
  readonly registry: DefinitionRegistry;
  readonly environment: Environment;
  readonly locator: Locator;
  readonly reflector: Reflector;
  /** The beans of the parent context. */
  readonly parent?: Catalog;
  /** Leaves the placeholders in values to be resolved when the application starts. */
  readonly forCompiling?: boolean;
  /** The scopes that a program registered. */
  readonly scopes?: Iterable<string>;
  /** What the beans hold that configurers take their properties from, once they are built. */
  readonly beanProperties?: ReadonlyMap<string, ReadonlyMap<string, PropertyEntry>>;
}

export interface Assumption {
  readonly written: Word;
  readonly text: string;
  readonly origins: readonly Origin[];
  /** For the property of a condition, whose `text` is only whether that is met. */
  readonly condition?: PropertyCondition;
}

/** Problems that mean nothing when some definitions could not be read. */
const MOOT_WHEN_INCOMPLETE = new Set([
  'unknown-bean',
  'unknown-parent',
  'unknown-alias',
  'unknown-scope',
  'unsatisfied-dependency',
  'unresolved-placeholder',
]);

/** What a remedy says to write in a document, and what does the same on a class. */
const AS_DECORATORS: readonly (readonly [written: string | RegExp, decorated: string])[] = [
  ['Refer to one by name', 'Pick one with @Qualifier'],
  ['primary="true"', '@Primary'],
  ['lazy="true"', '@Lazy'],
  ['<aop:scoped-proxy/>', '{ proxy: true } in its @Scope'],
  [', or set autowire-candidate="false" on the others', ', or name the parameter after it'],
  [/^Add type=.*/, 'Declare its type. A .d.ts drops the types of private members: make it protected.'],
  ['give the value explicitly', 'give it a @Value'],
  ['add a constructor-arg', 'give it a @Qualifier or a @Value'],
];

function forDecorators(remedy: string): string {
  return AS_DECORATORS.reduce((text, [written, decorated]) => text.replace(written, decorated), remedy);
}

/** What the passes work on. Each reads what the earlier ones left here. */
export class Planning {
  readonly input: PlanningInput;
  readonly problems = new Problems();
  readonly definitions: Map<string, BeanDefinition>;
  writtenAliases: readonly Alias[];
  readonly aliases = new Map<string, string>();
  readonly catalog: Catalog;
  readonly configurers: Configurer[] = [];
  /** Property files that belong to no one configurer. */
  readonly sharedFiles: Location[] = [];
  resolvers: readonly PlaceholderResolver[] = [];
  /** The beans that must be built before a configurer has its properties. */
  readonly wantedBeans = new Map<string, { bean: string; ref: RefValue }>();
  readonly scopes: Set<string>;
  readonly plans = new Map<string, BeanPlan>();
  /** How many beans go by the id of an inner bean. */
  readonly innerNames = new Map<string, number>();
  readonly modules = new Map<string, { bean: string; position: Position }>();
  readonly secrets = new Set<string>();
  readonly secretsAt = new Map<Position, readonly string[]>();
  readonly errorsByBean = new Map<string, Problem[]>();
  /** The beans whose code gets to change definitions or properties before most others are built. */
  readonly menders = new Map<string, Position>();
  /** When compiling: the placeholders that decide what is built, and so could not be left for later. */
  readonly assumptions: Assumption[] = [];
  /** The names of the scanned beans that are left out, because their conditions are not met. */
  readonly unmet = new Set<string>();
  /** The namespaces whose decorators a document has switched on. */
  readonly switchedOn = new Set<string>();
  incomplete: boolean;

  constructor(input: PlanningInput) {
    this.input = input;
    this.definitions = new Map(input.registry.definitions);
    this.writtenAliases = [...input.registry.aliases.values()];
    this.catalog = new Catalog(this.definitions, this.aliases, input.reflector, input.parent);
    this.scopes = new Set(['singleton', 'prototype', ...(input.scopes ?? [])]);
    this.incomplete = input.registry.incomplete;
  }

  get mendable(): boolean {
    return this.menders.size > 0;
  }

  report(found: Finding): void {
    if (this.incomplete && MOOT_WHEN_INCOMPLETE.has(found.code)) return;
    const finding = this.#worded(found);
    this.problems.add(finding);
    if (finding.bean === undefined || (finding.severity ?? 'error') !== 'error') return;
    const errors = this.errorsByBean.get(finding.bean) ?? [];
    this.errorsByBean.set(finding.bean, errors);
    errors.push({ ...finding, severity: 'error' });
  }

  /** With the secrets masked that its place resolved to, and its remedy in the format of its document. */
  #worded(finding: Finding): Finding {
    const { message, remedy, position } = finding;
    const secrets = (position && this.secretsAt.get(position)) ?? [];
    const file = position?.file ?? '';
    const isYaml = /\.(?:ya?ml|json)$/i.test(file);
    const written = isYaml
      ? remedy.replace(/<([\w:-]+)\/>/g, '$1: {}').replace(/(?<!<[^<>]*)\b([a-z-]+)="([^"]*)"/g, '$1: $2')
      : isTypeScript(file) || isJavaScript(file)
        ? forDecorators(remedy)
        : remedy;
    return {
      ...finding,
      message: maskSecrets(message, secrets),
      remedy: secrets.length > 0 ? maskSecrets(written, secrets) : written,
    };
  }

  /** Reports a problem whose message follows the name of a bean. */
  reportOn(bean: string, finding: Finding): void {
    this.report({ ...finding, bean, message: `bean '${bean}' ${finding.message}` });
  }

  /** The bean that an element of a module names. `role` starts the message if there is none that can be built. */
  requireBean({ text, position }: Word, role: string): KnownBean | undefined {
    const bean = this.catalog.find(text);
    if (bean && !bean.definition.abstract) return bean;
    this.report({
      code: bean ? 'abstract-bean' : 'unknown-bean',
      message: `${role} refers to '${text}', which is ${bean ? 'abstract' : 'not defined'}`,
      remedy: bean
        ? 'Refer to one of its children.'
        : this.catalog.suggest(text, 'Define it, or activate its profile.'),
      position,
    });
    return undefined;
  }

  /** Turns what reading a file throws into problems. */
  guarded<Result>(action: () => Result): Result | undefined {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof BeansError)) throw error;
      for (const problem of error.problems) this.problems.add(problem);
      return undefined;
    }
  }

  rewriteAll(rewrite: (definition: BeanDefinition, name: string) => BeanDefinition): void {
    // A copy, since a rewrite may add definitions that are complete already.
    for (const [name, definition] of new Map(this.definitions)) {
      const rewritten = rewrite(definition, name);
      if (rewritten !== definition) this.definitions.set(name, rewritten);
    }
  }
}
