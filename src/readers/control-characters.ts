import type { Source } from '../diagnostics/position.js';
import { Unreadable } from './report.js';

const FORBIDDEN = /[^\t\n\x20-\ufffd]/;

/** Neither format allows these, and they mostly mean that a file is damaged or is not text. */
export function refuseControlCharacters(source: Source): void {
  const offset = source.text.search(FORBIDDEN);
  if (offset < 0) return;
  const code = source.text.charCodeAt(offset).toString(16).toUpperCase().padStart(4, '0');
  throw new Unreadable({
    code: 'syntax',
    message: `the control character U+${code} is not allowed in a document`,
    remedy: 'Remove it, and check that this is a text file.',
    position: source.span(offset, offset + 1),
  });
}
