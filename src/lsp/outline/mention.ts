import type { Token } from './tree.js';

/** What a document says, told from its text alone. Unlike definitions, it exists while the text is broken. */
export interface Outline {
  readonly mentions: Mention[];
  /** The top-level beans, of every profile. */
  readonly beans: Sketch[];
  readonly aliases: { readonly alias: Token; readonly name: Token }[];
}

/** As much of a bean as decides its type. */
export interface Sketch {
  readonly names: readonly Token[];
  readonly abstract: boolean;
  readonly class?: Token;
  readonly parent?: Token;
  readonly scope?: Token;
  readonly description?: Token;
  readonly factoryBean?: Token;
  readonly factoryMethod?: Token;
  readonly args: Argument[];
}

export interface Argument {
  readonly name?: string;
  readonly index?: number;
}

/** A place that takes a value. */
export type Slot =
  | { readonly kind: 'property'; readonly bean: Sketch; readonly name: string }
  | { readonly kind: 'argument'; readonly bean: Sketch; readonly argument: Argument }
  /** A member of an `object`. */
  | { readonly kind: 'field'; readonly of?: Slot; readonly name: string }
  | { readonly kind: 'item' | 'key'; readonly of?: Slot };

export type Role =
  /** Where a bean or an alias is given its name. */
  | { readonly kind: 'declaration' }
  | { readonly kind: 'reference'; readonly slot?: Slot; readonly from?: Sketch; readonly isParent?: boolean }
  | { readonly kind: 'class' }
  /** The name of a property, an argument or a member of an object. */
  | { readonly kind: 'slot'; readonly slot: Slot }
  | { readonly kind: 'method' | 'factory-method'; readonly bean: Sketch }
  | { readonly kind: 'import' | 'property-file' | 'placeholder-file' }
  /** The value of an attribute such as `scope` or `autowire`. */
  | { readonly kind: 'setting'; readonly key: string }
  | { readonly kind: 'value'; readonly slot?: Slot };

export type Mention = Role & { readonly token: Token };

/** The names of a slot and of those around it. */
export function namesOf(slot: Slot | undefined): string[] {
  if (!slot) return [];
  if (slot.kind === 'argument') return slot.argument.name === undefined ? [] : [slot.argument.name];
  return [...('name' in slot ? [slot.name] : []), ...('of' in slot ? namesOf(slot.of) : [])];
}
