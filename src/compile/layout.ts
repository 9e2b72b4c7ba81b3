import { literal, objectKey } from '../factory/emit.js';

const WIDTH = 100;

/** Source text that is to stand in data as it is. */
export class Code {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** Data as source: on one line where that fits, and without the fields that are undefined. */
export function layOut(data: unknown, indent: string = ''): string {
  if (data instanceof Code) return data.text;
  if (typeof data !== 'object' || data === null) return literal(data);
  const inner = `${indent}  `;
  const parts = Array.isArray(data)
    ? data.map((item) => layOut(item, inner))
    : Object.entries(data).flatMap(([key, field]) =>
        field === undefined ? [] : `${objectKey(key)}: ${layOut(field, inner)}`,
      );
  const [open, close, padding] = Array.isArray(data) ? ['[', ']', ''] : ['{', '}', ' '];
  if (parts.length === 0) return open + close;
  const line = parts.join(', ');
  if (indent.length + line.length <= WIDTH && !line.includes('\n'))
    return `${open}${padding}${line}${padding}${close}`;
  return `${open}\n${parts.map((part) => `${inner}${part},\n`).join('')}${indent}${close}`;
}
