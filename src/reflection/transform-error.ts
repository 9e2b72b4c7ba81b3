import { displayPath } from '../diagnostics/position.js';

/** By its text, since an error loses its fields on the way out of Node's loader thread. */
const TRANSFORM_FAILURE = /^Transform failed with \d+ errors?:\n(.+?):(\d+):(\d+): ERROR: (.+)/;

/** esbuild gives the reason only on a second line, above a stack of its own. Any other error stays as it is. */
export function withReasonFirst(error: unknown): unknown {
  const [, file, line, offset, reason] = TRANSFORM_FAILURE.exec(String(Object(error).message)) ?? [];
  if (file === undefined) return error;
  const plain = new SyntaxError(`${reason} (${displayPath(file)}:${line}:${Number(offset) + 1})`);
  return Object.assign(plain, { stack: String(plain) });
}
