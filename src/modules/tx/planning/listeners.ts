import type { ListenerMethod } from '../../../definitions/bean-definition.js';
import { rewriteDefinitions } from '../../../definitions/rewrite.js';
import { didYouMean, listOf } from '../../../diagnostics/suggest.js';
import { takes } from '../../../planning/members.js';
import { resolveInText } from '../../../planning/passes/resolve-placeholders.js';
import type { Planning } from '../../../planning/planning.js';
import { findInheritedAnnotation, itemsOf, mayBeDecorated } from '../../../reflection/annotations.js';
import type { Annotation, Member, StaticValue } from '../../../reflection/type.js';
import { DecoratorReader } from '../../context/decorator-reader.js';
import { signatureOf } from '../../context/placement.js';
import { orderOf } from '../../context/traits.js';
import type { ListenerSettings, TransactionPhase } from '../interceptors.js';
import { DECORATOR_INTERCEPTOR, LISTENER } from './names.js';

const OPTIONS = ['phase', 'fallbackExecution', 'condition'] as const;
type Options = Partial<Record<(typeof OPTIONS)[number], StaticValue>>;

const PHASES: readonly TransactionPhase[] = [
  'BEFORE_COMMIT',
  'AFTER_COMMIT',
  'AFTER_ROLLBACK',
  'AFTER_COMPLETION',
];

/** Makes each `@TransactionalEventListener` a listener with a gate, which does the waiting. */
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

function listenerOf(method: Member, decorator: Annotation, bean: string, planning: Planning): ListenerMethod {
  const reader = new DecoratorReader((finding) => planning.report(finding));
  const events = itemsOf(eventsOf(decorator)).flatMap((event) => reader.class(decorator, event) ?? []);
  const signature = signatureOf(method);
  if (signature && !takes(signature, 1) && !(takes(signature, 0) && eventsOf(decorator))) {
    const remedy = 'Give it one parameter, of the type of the event.';
    reader.refuse(decorator, `stands on ${method.name}(), which does not take just an event`, remedy);
  }
  const options = optionsOf(decorator, reader);
  const condition = reader.text(decorator, options.condition);
  const text = condition?.text.trim().replace(/^(?!#\{)[^]*/, '#{$&}');
  return {
    method: { text: method.name, position: decorator.position },
    events,
    condition:
      condition && resolveInText({ kind: 'text', text: text!, position: condition.position }, bean, planning),
    order: orderOf(method, reader),
    gate: { bean: DECORATOR_INTERCEPTOR, settings: settingsOf(options, decorator, reader) },
  };
}

function settingsOf(options: Options, decorator: Annotation, reader: DecoratorReader): ListenerSettings {
  const { text = 'AFTER_COMMIT', position } = reader.text(decorator, options.phase) ?? {};
  const phase = text as TransactionPhase;
  if (!PHASES.includes(phase)) {
    const remedy = didYouMean(phase, PHASES, `The choices are ${listOf(PHASES)}.`);
    reader.refuse(decorator, `cannot have the phase '${phase}'`, remedy, position);
  }
  return { phase, fallbackExecution: reader.flag(decorator, options.fallbackExecution) ?? false };
}

function eventsOf({ args: [first] }: Annotation): StaticValue | undefined {
  return first?.kind === 'object' ? undefined : first;
}

function optionsOf(decorator: Annotation, reader: DecoratorReader): Options {
  return reader.options(decorator, eventsOf(decorator) ? 1 : 0, OPTIONS);
}
