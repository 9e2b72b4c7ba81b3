import type { Position } from '../../diagnostics/position.js';

export class XmlMappingError extends Error {
  override name = 'XmlMappingError';
}

/** A value cannot be written as XML. The message has the path to it. */
export class MarshallingError extends XmlMappingError {
  override name = 'MarshallingError';
}

/** A document is malformed, or does not suit its class. The message never quotes a value. */
export class UnmarshallingError extends XmlMappingError {
  override name = 'UnmarshallingError';
  readonly line: number | undefined;
  readonly column: number | undefined;

  constructor(message: string, position?: Pick<Position, 'line' | 'column'>, options?: ErrorOptions) {
    const place = position ? ` at line ${position.line}, column ${position.column}` : '';
    super(`The XML cannot be read${place}: ${message}`, options);
    this.line = position?.line;
    this.column = position?.column;
  }
}
