import type { BeanDefinition } from '../../definitions/bean-definition.js';
import type { Word } from '../../definitions/value.js';
import type { Position } from '../../diagnostics/position.js';
import type { PropertyCondition } from '../../environment/property-condition.js';
import type { Type } from '../../reflection/type.js';
import type { Location } from '../../resources/locator.js';

/** What the decorators of an application have said, as far as its documents are read. */
export interface Findings {
  /** By the identity of their class or method, in the order that they were found. */
  readonly candidates: Map<string, Candidate>;
  readonly propertyFiles: Location[];
  /** Whether the decorators on members apply to the beans of documents too. */
  includesDocuments: boolean;
}

/** A class or a `@Bean` method that makes a bean, unless a condition or a document has it otherwise. */
export interface Candidate {
  readonly key: string;
  readonly name: string;
  readonly definition: BeanDefinition;
  /** For a class, its instances. */
  readonly type?: Type;
  readonly conditions: readonly Condition[];
  /** The keys of the classes that bring it in, one of which must be there. Absent when it needs none. */
  readonly via?: readonly string[];
  /** For a class: whether its `@Bean` methods get the container's beans from each other. */
  readonly isConfiguration?: boolean;
  /** Whether a document defines the bean, and only what its class declares is new. */
  readonly isWritten?: boolean;
}

export type Condition =
  | ({ readonly kind: 'property'; readonly key: Word } & PropertyCondition)
  /** With neither a name nor a type, it is about the candidate's own type. */
  | {
      readonly kind: 'bean' | 'missing-bean';
      readonly name?: string;
      readonly type?: Type;
      readonly position: Position;
    };
