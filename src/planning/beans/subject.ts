import type { BeanDefinition } from '../../definitions/bean-definition.js';
import type { Position } from '../../diagnostics/position.js';
import type { Finding } from '../../diagnostics/problem.js';
import { looksSecret } from '../../diagnostics/secrets.js';
import type { ExportReference } from '../../reflection/export-reference.js';
import type { Catalog } from '../catalog.js';
import { anonymousStem } from '../definition-registry.js';
import type { Planning } from '../planning.js';

/** A property or parameter that is being given a value. */
export interface Destination {
  /** Words that follow a verb, such as `property 'port'`. */
  readonly what: string;
  /** The name of the property, parameter or key. */
  readonly name?: string;
  /** Whether its name says that its value must not be printed. */
  readonly secret: boolean;
  /** Whether its type is unknown only because of a mistake that has been reported. */
  readonly moot?: boolean;
  /** Whether it takes the name of a bean. */
  readonly isBeanName?: boolean;
}

/** The bean that is being planned, top-level or inner. */
export class Subject {
  readonly planning: Planning;
  readonly name: string;
  readonly definition: BeanDefinition;
  readonly owner: Subject | undefined;
  #innerCount = 0;

  constructor(planning: Planning, name: string, definition: BeanDefinition, owner?: Subject) {
    this.planning = planning;
    this.name = name;
    this.definition = definition;
    this.owner = owner;
  }

  get catalog(): Catalog {
    return this.planning.catalog;
  }

  get outermost(): Subject {
    return this.owner?.outermost ?? this;
  }

  /** An inner bean lives as long as its owner, unless it is a prototype. */
  get scope(): string {
    const written = this.definition.scope?.text || undefined;
    if (!this.owner) return written ?? 'singleton';
    return written === 'prototype' ? written : this.owner.scope;
  }

  /** The id of an inner bean. As in Spring, a singleton's is numbered if another bean goes by it. */
  claimName(): string | undefined {
    const { name } = this.definition;
    if (!this.owner || name === undefined) return undefined;
    if (this.scope !== 'singleton') return name;
    const { innerNames } = this.planning;
    const count = innerNames.get(name) ?? (this.catalog.find(name)?.up === 0 ? 1 : 0);
    innerNames.set(name, count + 1);
    return count === 0 ? name : `${name}#${count}`;
  }

  inner(definition: BeanDefinition): Subject {
    const { outermost } = this;
    const name = `${outermost.name}/${definition.name ?? anonymousStem(definition)}#${outermost.#innerCount++}`;
    return new Subject(this.planning, name, definition, this);
  }

  /** Reports a problem whose message follows the name of this bean. */
  report(finding: Finding): void {
    const bean = this.outermost.name;
    const message = `${this.owner ? 'an inner bean of' : 'bean'} '${bean}' ${finding.message}`;
    this.planning.report({ position: this.definition.position, ...finding, bean, message });
  }

  /** Notes a module that must be loaded before this bean can be built. */
  use(reference: ExportReference, position: Position): ExportReference {
    const { modules } = this.planning;
    if (!modules.has(reference.module))
      modules.set(reference.module, { bean: this.outermost.name, position });
    return reference;
  }
}

export function destination(what: string, name: string | undefined, within?: Destination): Destination {
  const secret = (within?.secret ?? false) || (name !== undefined && looksSecret(name));
  return { what, name, secret, moot: within?.moot };
}
