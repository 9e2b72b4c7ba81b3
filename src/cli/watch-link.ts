import { FILES_READ } from '../resources/read-source.js';
import { EXIT } from './output.js';

/** Set for the process that `ioc run --watch` starts, which gets the same arguments. */
export const WATCHED = 'BEANWIRE_WATCHED';

/** Names a file that the running application has read, such as a message bundle. */
export interface FileNotice {
  readonly beanwireRead: string;
}

/** If a watcher started this process, reports to it from now on, and shuts down should it vanish. */
export function attendWatcher(): boolean {
  if (!process.env[WATCHED]) return false;
  if (!process.channel) process.exit(EXIT.failure);
  delete process.env[WATCHED];
  FILES_READ.subscribe((file) => {
    // With a callback, a closed channel is no uncaught error.
    process.send!({ beanwireRead: file as string } satisfies FileNotice, () => {});
  });
  process.once('disconnect', () => process.kill(process.pid, 'SIGTERM'));
  process.channel.unref();
  return true;
}
