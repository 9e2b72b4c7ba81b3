import type { Bean } from '../application.js';

export interface Colour {
  readonly line: string;
  readonly fill: string;
}

export const ERROR_COLOUR = '#d92d20';
export const AUTOWIRED_COLOUR = '#0e9384';

const USUAL = new Map<string, Colour>([
  ['singleton', { line: '#3b76d9', fill: '#e8f0fd' }],
  ['prototype', { line: '#d98a06', fill: '#fdf1d8' }],
  ['request', { line: '#3f9e3f', fill: '#e4f5e1' }],
  ['session', { line: '#9259d9', fill: '#f1e8fd' }],
]);
const OTHERS: readonly Colour[] = [
  { line: '#d4509b', fill: '#fce7f3' },
  { line: '#1499b8', fill: '#dff4f9' },
  { line: '#9a6b45', fill: '#f3e9e0' },
  { line: '#868f1c', fill: '#f2f4d6' },
];

/** The scopes in use, the usual ones first. Those have the same colour in every graph. */
export function scopeColours(beans: readonly Bean[]): Map<string, Colour> {
  const used = new Set(beans.map(({ scope }) => scope));
  const others = [...used].filter((scope) => !USUAL.has(scope));
  return new Map([
    ...[...USUAL].filter(([scope]) => used.has(scope)),
    ...others.map((scope, index) => [scope, OTHERS[index % OTHERS.length]!] as const),
  ]);
}
