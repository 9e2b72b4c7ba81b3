import { describeTarget } from '../../conversion/describe-target.js';
import type { Origin, TextValue } from '../../definitions/value.js';
import { describeLine } from '../../diagnostics/position.js';
import { MASK, maskSecrets } from '../../diagnostics/secrets.js';
import type { ValuePlan } from '../../planning/plan.js';
import { shortened } from '../printable.js';

const MAX_LENGTH = 500;
const SOURCES = new Map([
  ['systemProperties', '-D'],
  ['systemEnvironment', 'the environment'],
  ['the default', 'its default'],
]);

/** A literal of a masked definition: its text, where its placeholders were found, and what it becomes. */
export function explainText(
  { text, resolved }: TextValue,
  plan: ValuePlan | undefined,
  secrets: ReadonlySet<string>,
): { value: string; notes: string[] } {
  const shown = maskSecrets(text, secrets);
  // The parts of a masked text, and what it converts to, would give it away.
  const isOpen = !shown.includes(MASK);
  const origins = resolved?.origins ?? [];
  const showsParts = isOpen && origins.some((origin) => origin.value !== text);
  return {
    value: shown === MASK ? MASK : quoted(shown),
    notes: [
      ...origins.map((origin) => describeOrigin(origin, showsParts && text.includes(origin.value))),
      ...(resolved?.deferred ? ['has a placeholder without a value'] : []),
      ...conversionsOf(plan, isOpen ? text : undefined),
    ],
  };
}

export function describeOrigin({ key, value, source, position }: Origin, showsValue: boolean): string {
  const from = position?.file ? describeLine(position) : (SOURCES.get(source) ?? source);
  return `\${${key}} ${showsValue ? `is ${quoted(value)}, ` : ''}from ${from}`;
}

/** What happens to a value on its way in, step by step. `text` is absent when it must not be shown. */
export function conversionsOf(plan: ValuePlan | undefined, text?: string): string[] {
  switch (plan?.kind) {
    case 'constant': {
      const { value } = plan;
      if (value === undefined || value === text) return [];
      if (value === null) return ['converted to null'];
      if (text === undefined) return typeof value === 'string' ? [] : [`converted to a ${typeof value}`];
      return [
        `converted to the ${typeof value} ${typeof value === 'string' ? quoted(value) : String(value)}`,
      ];
    }
    case 'converted': {
      const verb = plan.target.kind === 'object' ? 'checked to be' : 'converted to';
      return [...conversionsOf(plan.value, text), `${verb} ${describeTarget(plan.target)}`];
    }
    case 'custom':
      return [`converted by converter ${plan.index} of '${plan.service.name}'`];
    case 'resource':
      return [plan.many ? 'the location of some resources' : 'the location of a resource'];
    case 'expression':
      return ['an expression, evaluated when the bean is built'];
    case 'named':
      return ['the name is an expression, evaluated when the bean is built'];
    default:
      return [];
  }
}

function quoted(text: string): string {
  return JSON.stringify(shortened(text, MAX_LENGTH));
}
