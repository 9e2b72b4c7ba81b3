import type { Target } from '../../../conversion/target.js';
import type { Position } from '../../../diagnostics/position.js';
import type { Type } from '../../../reflection/type.js';
import type { CheckDeclaration, GivenSource, TextSource } from '../declarations.js';

export type Source =
  | TextSource
  | GivenSource
  | 'body'
  | 'model-attribute'
  | 'part'
  | 'session-attribute'
  | 'request-attribute'
  | 'pageable'
  | 'sort';

/** What a document or decorators say about one parameter. Its name and declared type tell the rest. */
export interface Binding {
  readonly from?: Source;
  readonly key?: string;
  readonly type?: Type;
  readonly target?: Target;
  readonly required?: boolean;
  readonly defaultValue?: string;
  readonly pathVariable?: string;
  readonly binds?: boolean;
  readonly size?: number;
  readonly sort?: readonly string[];
  readonly checks?: readonly CheckDeclaration[];
  readonly position: Position;
}

/** By the index of the parameter. */
export type Bindings = ReadonlyMap<number, Binding>;
