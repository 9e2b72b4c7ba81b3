import type { Position as Cursor, Range } from 'vscode-languageserver';
import { type Position, type Source, Span } from '../diagnostics/position.js';
import { type Token, endOf } from './outline/tree.js';

// The protocol counts lines and UTF-16 units from 0. A source has its line ends folded, which changes neither.

export function offsetAt(source: Source, { line, character }: Cursor): number {
  return source.lineStart(line + 1) + Math.min(character, source.lineText(line + 1).length);
}

export function spanOf(source: Source, token: Token): Span {
  return source.span(token.start, endOf(token));
}

export function rangeOf(position: Position): Range {
  const start = cursorOf(position);
  return { start, end: position instanceof Span ? cursorOf(position.source.span(position.end)) : start };
}

export function startOf(file: string): Position {
  return { file, line: 1, column: 1 };
}

function cursorOf({ line, column }: Position): Cursor {
  return { line: Math.max(0, line - 1), character: Math.max(0, column - 1) };
}
