import type { PrefixBinding } from '../conversion/bound-paths.js';
import type { PathStep } from '../conversion/property-path.js';
import type { ObjectTarget, ScalarKind, Target } from '../conversion/target.js';
import type { ResolverSettings } from '../environment/placeholders.js';
import type { PropertyCondition } from '../environment/property-condition.js';

// What `ioc compile` writes. Users keep these modules, so a change to anything here, or to the shape of the
// value plans and targets that they embed, needs a new format number and a migration from the older ones.

export const FORMAT = 1;

/** `beans.xml:14:3`, with the path relative to the module. */
export type Place = string;

/** A bare string is a reference. A value plan with no shorter form stands as it is, with places for positions. */
export type CompiledValue =
  | string
  | { readonly ref: string; readonly up?: number; readonly expects?: ObjectTarget }
  | { readonly constant: unknown }
  | { readonly inner: CompiledBean; readonly expects?: ObjectTarget }
  | CompiledConversion
  | { readonly kind: string };

/** Text with placeholders, or another value, and what it must become. */
export interface CompiledConversion {
  readonly text?: string;
  readonly isBeanName?: boolean;
  /** The classes that the text names, should it be an expression. */
  readonly types?: readonly (readonly [written: string, { readonly imported: unknown }])[];
  readonly convert?: CompiledValue;
  readonly to?: Target | ScalarKind;
  readonly what: string;
  readonly at: Place;
}

export interface CompiledApplication {
  readonly format: number;
  /** The module's own URL. A bundler may have dropped it. */
  readonly url: string | undefined;
  /** The folder of the module, as seen from where it was compiled. */
  readonly folder: string;
  readonly classpath: readonly string[];
  readonly profiles?: readonly string[];
  /** Each profile expression of the documents, and whether it held. */
  readonly conditions?: readonly (readonly [expression: string, held: boolean])[];
  /** Where a bean of a parent context is first needed. */
  readonly needsParent?: Place;
  readonly configurers?: readonly CompiledConfigurer[];
  readonly assumptions?: readonly CompiledAssumption[];
  readonly aliases?: readonly (readonly [alias: string, name: string])[];
  /** The names of the definitions, where they are not just those of the beans. */
  readonly names?: readonly string[];
  readonly abstracts?: readonly (readonly [name: string, at: Place, scope?: string])[];
  /** The texts with placeholders in abstract definitions, which must resolve even if no bean inherits them. */
  readonly abstractTexts?: readonly (readonly [bean: string, text: string, at: Place])[];
  /** Whether any bean has a `binding`. */
  readonly binds?: boolean;
  readonly secrets?: readonly string[];
  readonly beans: readonly CompiledBean[];
}

export interface CompiledBean {
  readonly name: string;
  readonly at: Place;
  readonly scope?: string;
  readonly lazy?: boolean;
  readonly primary?: boolean;
  readonly hidden?: boolean;
  readonly dependsOn?: readonly CompiledValue[];
  /** One of these four says what the bean is. */
  readonly class?: unknown;
  readonly function?: readonly [value: unknown, owner: unknown];
  readonly method?: string;
  readonly value?: CompiledValue;
  /** What `create` takes. For a `method`, the first is the factory bean. */
  readonly needs?: readonly CompiledValue[];
  /** Only without `create`, which takes its needs in the order that they are fetched. */
  readonly argOrder?: readonly number[];
  readonly create?: (...values: never[]) => unknown;
  readonly properties?: readonly CompiledProperty[];
  readonly binding?: PrefixBinding;
  /** The remaining parts of its plan, such as its roles and callbacks. */
  readonly traits?: object;
}

export interface CompiledProperty {
  readonly name: string;
  readonly at: Place;
  /** A constant, unless `from` says how to get the value. */
  readonly value?: unknown;
  readonly from?: CompiledValue;
  /** Only where the name is no single step. */
  readonly path?: readonly PathStep[];
  readonly isCall?: boolean;
  readonly autowired?: boolean;
}

export interface CompiledConfigurer extends ResolverSettings {
  /** In order of precedence. */
  readonly sources: readonly CompiledSource[];
}

export interface CompiledSource {
  /** A location to read at start. */
  readonly location?: string;
  readonly at?: Place;
  readonly optional?: boolean;
  readonly encoding?: string;
  /** Written in the document, or a copy of the file for when it is not there. Null stands for a secret left out. */
  readonly entries?: readonly (readonly [key: string, text: string | null])[];
}

/** A placeholder that decided what was compiled. */
export interface CompiledAssumption {
  readonly written: string;
  readonly text: string;
  readonly at: Place;
  /** Whether it stood in an import, which only the environment resolves. */
  readonly early?: boolean;
  /** For the property of a condition, whose `text` is only whether that was met. */
  readonly condition?: PropertyCondition;
  /** What `-D` gave it. */
  readonly given?: readonly (readonly [key: string, text: string])[];
}
