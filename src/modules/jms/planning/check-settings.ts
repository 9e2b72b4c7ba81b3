import { ConversionError, convert } from '../../../conversion/convert.js';
import type { TextValue, Value } from '../../../definitions/value.js';
import type { ProblemCode } from '../../../diagnostics/codes.js';
import type { Planning } from '../../../planning/planning.js';
import { RULES } from '../settings.js';

/** Applies the rules that the classes will apply, to all that is known before the start. */
export function checkSettings(value: Value, code: ProblemCode, planning: Planning): void {
  if (value.kind === 'list') for (const item of value.items) checkSettings(item, code, planning);
  if (value.kind !== 'object') return;
  for (const { key, value: setting } of value.entries) {
    if (key.kind === 'text' && setting.kind === 'text') checkSetting(key.text, setting, code, planning);
    else checkSettings(setting, code, planning);
  }
}

function checkSetting(name: string, value: TextValue, code: ProblemCode, planning: Planning): void {
  const { text, resolved, position } = value;
  const rule = RULES[name];
  if (!rule || resolved?.deferred || resolved?.hasExpression || /[$#]\{/.test(text)) return;
  try {
    if (rule.holds(convert(text, { kind: rule.kind }))) return;
  } catch (error) {
    // Planning reports this when it converts the value.
    if (error instanceof ConversionError) return;
    throw error;
  }
  const remedy = `Give ${rule.wanted}.`;
  if (name === 'url') {
    // A bare position has no code frame: in a URL that does not parse, there is no telling which part is the password.
    const { file, line, column } = position;
    return planning.report({
      code,
      message: "the broker's url is not valid",
      remedy,
      position: { file, line, column },
    });
  }
  const attribute = name.replaceAll(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  planning.report({ code, message: `'${attribute}' cannot be '${text}'`, remedy, position });
}
