import { ConversionError, convert } from '../../../conversion/convert.js';
import type { Value } from '../../../definitions/value.js';
import type { Planning } from '../../../planning/planning.js';
import { fieldOf } from '../../web/planning/settings.js';
import { mistakesIn } from '../settings.js';

const KINDS = { port: 'number', timeout: 'duration', token: 'string' } as const;

/** Finds what the server would refuse, in the settings that are known before the start. */
export function checkSettings(settings: Value, planning: Planning): void {
  for (const [name, kind] of Object.entries(KINDS)) {
    const value = fieldOf(settings, name);
    if (value?.kind !== 'text' || value.resolved?.deferred || value.text.includes('#{')) continue;
    try {
      for (const { message, remedy } of mistakesIn({ [name]: convert(value.text, { kind }) }))
        planning.report({ code: 'invalid-value', message, remedy, position: value.position });
    } catch (error) {
      // Planning the bean reports this one.
      if (!(error instanceof ConversionError)) throw error;
    }
  }
}
