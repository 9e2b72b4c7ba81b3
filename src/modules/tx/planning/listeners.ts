import type { ListenerMethod } from '../../../definitions/bean-definition.js';
import { rewriteDefinitions } from '../../../definitions/rewrite.js';
import { didYouMean, listOf } from '../../../diagnostics/suggest.js';
import { takes } from '../../../planning/members.js';
import { LISTENER, mayBeDecorated } from '../../../planning/passes/check-transactional.js';
import { resolveInText } from '../../../planning/passes/resolve-placeholders.js';
import type { Planning } from '../../../planning/planning.js';
import { findInheritedAnnotation, itemsOf } from '../../../reflection/annotations.js';
import type { Annotation, Member, StaticValue } from '../../../reflection/type.js';
import type { MethodSelector } from '../../aop/aspects.js';
import { DecoratorReader } from '../../context/decorator-reader.js';
import { signatureOf } from '../../context/placement.js';
import { orderOf } from '../../context/traits.js';
import type { TransactionPhase } from '../interceptors.js';
import { valueAt } from './values.js';

const OPTIONS = ['phase', 'fallbackExecution', 'condition'] as const;
const PHASES: readonly TransactionPhase[] = [
  'BEFORE_COMMIT',
  'AFTER_COMMIT',
  'AFTER_ROLLBACK',
  'AFTER_COMPLETION',
];

/** Makes each `@TransactionalEventListener` an ordinary listener. Its advice does the waiting. */
export function addListeners(planning: Planning): void {
  planning.rewriteAll((outermost, name) =>
    outermost.abstract
      ? outermost
      : rewriteDefinitions(outermost, (definition) => {
          const { type } = planning.catalog.types.makerOf(definition);
          if (!mayBeDecorated(type)) return definition;
          const added = [...type.members.values()].flatMap((member) => {
            const decorator = findInheritedAnnotation(type, LISTENER, member.name);
            return decorator ? listenerOf(member, decorator, name, planning) : [];
          });
          return added.length === 0
            ? definition
            : { ...definition, listeners: [...(definition.listeners ?? []), ...added] };
        }),
  );
}

export function listenerSelector(planning: Planning): MethodSelector {
  const reader = new DecoratorReader((finding) => planning.report(finding));
  return ({ member }, { type }) => {
    const decorator = type && findInheritedAnnotation(type, LISTENER, member.name);
    if (!decorator) return false;
    const options = optionsOf(decorator, reader);
    const { text: phase = 'AFTER_COMMIT', position } = reader.text(decorator, options.phase) ?? {};
    if (!PHASES.includes(phase as TransactionPhase)) {
      const remedy = didYouMean(phase, PHASES, `The choices are ${listOf(PHASES)}.`);
      reader.refuse(decorator, `cannot have the phase '${phase}'`, remedy, position);
    }
    const fallbackExecution = reader.flag(decorator, options.fallbackExecution) ?? false;
    return valueAt({ object: { phase, fallbackExecution } }, decorator.position);
  };
}

function listenerOf(method: Member, decorator: Annotation, bean: string, planning: Planning): ListenerMethod {
  const reader = new DecoratorReader((finding) => planning.report(finding));
  const events = itemsOf(eventsOf(decorator)).flatMap((event) => reader.class(decorator, event) ?? []);
  const signature = signatureOf(method);
  if (signature && !takes(signature, 1) && !(takes(signature, 0) && eventsOf(decorator))) {
    const remedy = 'Give it one parameter, of the type of the event.';
    reader.refuse(decorator, `stands on ${method.name}(), which does not take just an event`, remedy);
  }
  const condition = reader.text(decorator, optionsOf(decorator, reader).condition);
  const text = condition?.text.trim().replace(/^(?!#\{)[^]*/, '#{$&}');
  return {
    method: { text: method.name, position: decorator.position },
    events,
    condition:
      condition && resolveInText({ kind: 'text', text: text!, position: condition.position }, bean, planning),
    order: orderOf(method, reader),
  };
}

function eventsOf({ args: [first] }: Annotation): StaticValue | undefined {
  return first?.kind === 'object' ? undefined : first;
}

function optionsOf(
  decorator: Annotation,
  reader: DecoratorReader,
): Partial<Record<(typeof OPTIONS)[number], StaticValue>> {
  return reader.options(decorator, eventsOf(decorator) ? 1 : 0, OPTIONS);
}
