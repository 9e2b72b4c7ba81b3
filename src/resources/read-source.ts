import { channel } from 'node:diagnostics_channel';
import { readFileSync, statSync } from 'node:fs';
import { errorOf } from '../diagnostics/errors.js';
import { displayPath, type Position, type Source } from '../diagnostics/position.js';
import { decodeSource, type SourceOptions } from './decode-source.js';
import { DOCUMENT_LIMITS } from './document-limits.js';

export { decodeSource, type SourceOptions };

/** Tells the watch modes of each file that is asked for, whether or not it exists. */
export const FILES_READ = channel('beanwire:file-read');

/** The text of a file. Throws a `missing-file`, `limit-exceeded` or `encoding` error. */
export function readSource(file: string, options: SourceOptions = {}): Source {
  FILES_READ.publish(file);
  const { requestedAt } = options;
  const stats = access(file, requestedAt, () => statSync(file));
  if (!stats.isFile() && !stats.isFIFO()) {
    throw errorOf({
      code: 'missing-file',
      message: `'${displayPath(file)}' is ${stats.isDirectory() ? 'a folder' : 'a device'}, not a file`,
      remedy: 'Name a file.',
      position: requestedAt,
    });
  }
  checkSize(file, stats.size, requestedAt);
  const bytes = access(file, requestedAt, () => readFileSync(file));
  // A pipe has no size until it is read.
  checkSize(file, bytes.length, requestedAt);
  return decodeSource(file, bytes, options);
}

function checkSize(file: string, size: number, requestedAt: Position | undefined): void {
  if (size <= DOCUMENT_LIMITS.fileBytes) return;
  throw errorOf({
    code: 'limit-exceeded',
    message: `file '${displayPath(file)}' is larger than ${DOCUMENT_LIMITS.fileBytes / 2 ** 20} MiB`,
    remedy: 'Split it into several files.',
    position: requestedAt ?? { file, line: 1, column: 1 },
  });
}

function access<Result>(file: string, position: Position | undefined, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const isAbsent = code === 'ENOENT' || code === 'ENOTDIR';
    throw errorOf({
      code: 'missing-file',
      message: `file '${displayPath(file)}' ${isAbsent ? 'does not exist' : `cannot be read (${code})`}`,
      remedy: isAbsent ? 'Correct the path, or create the file.' : 'Check the path and its permissions.',
      position,
    });
  }
}
