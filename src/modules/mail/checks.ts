import { statSync } from 'node:fs';
import type { BeanDefinition } from '../../definitions/bean-definition.js';
import type { Value, Word } from '../../definitions/value.js';
import { ConversionError, convert } from '../../conversion/convert.js';
import type { ScalarKind } from '../../conversion/target.js';
import { displayPath } from '../../diagnostics/position.js';
import type { Planning } from '../../planning/planning.js';
import { ADDRESS_REMEDY, parseMailbox } from './addresses.js';
import { mistakesIn } from './settings.js';

export const SENDER_CLASS = 'beanwire/mail#SmtpMailSender';
const MESSAGE_CLASS = 'beanwire/mail#SimpleMailMessage';
const ADDRESS_FIELDS = new Set(['from', 'replyTo', 'to', 'cc', 'bcc']);
const KINDS: Readonly<Record<string, ScalarKind>> = {
  port: 'number',
  poolSize: 'number',
  idleTimeout: 'duration',
  connectionTimeout: 'duration',
  timeout: 'duration',
};

/** Finds the mistakes in senders and messages that their declared types do not show. */
export function checkMail(planning: Planning): void {
  for (const [name, definition] of planning.definitions) {
    if (definition.class?.text === SENDER_CLASS) checkSender(name, definition, planning);
    if (definition.class?.text === MESSAGE_CLASS) checkMessage(name, definition, planning);
  }
}

function checkSender(name: string, { constructorArgs }: BeanDefinition, planning: Planning): void {
  const settings = constructorArgs[0]?.value;
  for (const { key, value } of settings?.kind === 'object' ? settings.entries : []) {
    const [word] = knownTexts(value);
    if (!word || key.kind !== 'text') continue;
    if (key.text === 'templates' || key.text === 'ca') checkPath(name, word, key.text === 'ca', planning);
    for (const { message, remedy } of mistakesIn({ [key.text]: converted(word, KINDS[key.text]) }))
      planning.reportOn(name, { code: 'invalid-value', message, remedy, position: word.position });
  }
}

function checkPath(name: string, location: Word, isFile: boolean, planning: Planning): void {
  const path = location.text && planning.guarded(() => planning.input.locator.pathOf(location));
  if (!path || statSync(path, { throwIfNoEntry: false })?.isFile() === isFile) return;
  planning.reportOn(name, {
    code: 'missing-file',
    message: `finds no ${isFile ? 'file' : 'folder'} '${location.text}' (looked for ${displayPath(path)})`,
    remedy: 'Correct the location, which is relative to the document.',
    position: location.position,
  });
}

function checkMessage(name: string, { properties }: BeanDefinition, planning: Planning): void {
  for (const property of properties.filter((each) => ADDRESS_FIELDS.has(each.name.text))) {
    for (const { position } of knownTexts(property.value).filter(({ text }) => !parseMailbox(text)))
      planning.reportOn(name, {
        code: 'invalid-value',
        message: `has a '${property.name.text}' that is not one mail address`,
        remedy: ADDRESS_REMEDY,
        position,
      });
  }
}

/** Without those that get their value only at the start. */
function knownTexts(value: Value): Word[] {
  if ('items' in value) return value.items.flatMap(knownTexts);
  return value.kind === 'text' && !value.resolved?.deferred && !/[$#]\{/.test(value.text) ? [value] : [];
}

/** What does not convert is reported with the bean's plan. */
function converted({ text }: Word, kind: ScalarKind = 'string'): unknown {
  try {
    return convert(text, { kind });
  } catch (error) {
    if (error instanceof ConversionError) return undefined;
    throw error;
  }
}
