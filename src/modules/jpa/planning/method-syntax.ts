import { Span } from '../../../diagnostics/position.js';
import type { Member } from '../../../reflection/type.js';

// Declared types keep neither of these two facts, so they are read from the text around the member.

export function isAbstract({ position }: Member): boolean {
  if (!(position instanceof Span)) return false;
  const { source, start, line } = position;
  const before = source.text.slice(source.lineStart(line), start);
  return (
    /\babstract\s+(?:\w+\s+)*$/.test(before) ||
    /^(?:public\s+)?abstract\s/.test(source.text.slice(start, start + 20))
  );
}

/** Whether its promise may hold `undefined`, and not `null`. */
export function promisesUndefined({ position }: Member): boolean {
  if (!(position instanceof Span)) return false;
  const [, promised = ''] =
    /\bPromise<([^]*?)>\s*(?:[;,{}\n]|$)/.exec(position.source.text.slice(position.start)) ?? [];
  return /\bundefined\b/.test(promised) && !/\bnull\b/.test(promised);
}
