import { parseDuration } from '../../../conversion/parse-quantity.js';
import type { Value } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import { isGenerator, signaturesOf, takes } from '../../../planning/members.js';
import { listValue, objectValue, ownBean, refTo, textValue } from '../../../planning/module-values.js';
import { withoutNothing } from '../../../reflection/relations.js';
import type { Member, Parameter } from '../../../reflection/type.js';
import { parseCron } from '../cron/parse-cron.js';
import { DISABLED, DURATIONS, TRIGGER_OPTIONS, checkCombination, checkValues } from '../triggers.js';
import { type Declared, decoratedSchedules, writtenSchedules } from './read-schedules.js';
import { type Settings, type Wiring, knownText } from './wiring.js';

const BEAN = 'scheduledTasks';

/** Adds the bean that runs all schedules, and gives their names, such as `reminders.send`. */
export function addSchedules(wiring: Wiring): ReadonlySet<string> {
  const declared = [...writtenSchedules(wiring), ...decoratedSchedules(wiring)];
  const methods = declared.map((each) => valueOf(each, wiring));
  if (methods.length > 0) {
    const { position } = methods[0]!;
    const { definitions, catalog } = wiring.planning;
    definitions.set(
      catalog.find(BEAN)?.up === 0 ? `beanwire.${BEAN}` : BEAN,
      ownBean('beanwire/task#ScheduledTasks', [listValue(methods, position)], { position }),
    );
  }
  return new Set(declared.map(nameOf));
}

function nameOf({ bean, method }: Declared): string {
  return `${bean.name}.${method.text}`;
}

function valueOf(declared: Declared, wiring: Wiring): Value {
  const { bean, method, member, options, position } = declared;
  const name = nameOf(declared);
  const settings: Settings = {};
  for (const key of TRIGGER_OPTIONS) settings[key] = options[key] && wiring.text(options[key], bean.name);
  const scheduler = wiring.named('scheduler', options.scheduler, name) ?? wiring.usual('scheduler', position);
  const lock = wiring.named('lock', options.lock, name);
  checkTrigger(name, settings, position, wiring);
  if (member) checkSignature(name, member, method.position, wiring);

  const literal = (text: string): Value => textValue({ text, position });
  const first = member && signaturesOf(member.type)[0];
  const takesSignal = !first || (first.parameters[0] !== undefined && isSignal(first.parameters[0]));
  return objectValue(
    {
      name: literal(name),
      bean: refTo({ text: bean.name, position }),
      method: textValue(method),
      takesSignal: literal(String(takesSignal)),
      scheduler,
      lock,
      ...settings,
    },
    position,
  );
}

function checkTrigger(name: string, settings: Settings, position: Position, wiring: Wiring): void {
  const subject = `the schedule of '${name}'`;
  const passes = (check: () => unknown): boolean => wiring.passes(subject, settings, position, check);
  passes(() => checkCombination(settings));
  passes(() => checkValues({ zone: knownText(settings['zone']) }));
  for (const key of DURATIONS) {
    const text = knownText(settings[key]);
    if (text !== undefined) passes(() => checkValues({ [key]: parseDuration(text) }));
  }
  const cron = knownText(settings['cron'])?.trim() ?? DISABLED;
  if (cron === DISABLED || !passes(() => parseCron(cron)) || !parseCron(cron).neverFires) return;
  wiring.planning.report({
    code: 'invalid-task',
    severity: 'warning',
    message: `in ${subject}, the cron expression '${cron}' never fires, since there is no such day`,
    remedy: `Correct its days or months, or write ${DISABLED} to switch it off.`,
    position: settings['cron']!.position,
  });
}

function checkSignature(name: string, member: Member, position: Position, wiring: Wiring): void {
  const signatures = signaturesOf(member.type);
  const isCallable = signatures.some((signature) => {
    const [first] = signature.parameters;
    return takes(signature, first && isSignal(first) ? 1 : 0);
  });
  if (isGenerator(member))
    wiring.refuse(
      `the scheduled method '${name}' is a generator`,
      'Schedule a method that reads it.',
      position,
    );
  else if (!isCallable && signatures.length > 0)
    wiring.refuse(
      `the scheduled method '${name}' needs arguments`,
      'Give it no parameters, or just one of the type AbortSignal.',
      position,
    );
}

/** A parameter with a default of its own, as in `purge(days = 30)`, must keep that. */
function isSignal({ type, name = '', optional, rest }: Parameter): boolean {
  const present = withoutNothing(type);
  if (present.kind === 'unknown') return /signal/i.test(name) || !(optional || rest);
  return present.kind === 'object' && present.name === 'AbortSignal';
}
