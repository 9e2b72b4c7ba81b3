import { candidatesIn, holdsBeans, isSearch } from '../check/targets.js';
import { type CheckFlags, printCheck } from './check.js';
import { watchReading, watchSources } from './watch-inputs.js';
import { WatchList, describeChanges, printStatus, stampOf } from './watch-list.js';

/** `ioc check --watch`. It ends only with the process. */
export async function watchCheck(targets: readonly string[], flags: CheckFlags): Promise<never> {
  const isDocument = rememberingHoldsBeans();
  for (let list = new WatchList(); ; list = new WatchList(list)) {
    // Before the check, which then need not read the files that are no documents, and so does not watch them.
    list.addLookup('documents', () => targets.filter(isSearch).flatMap(candidatesIn).filter(isDocument));
    watchReading(list, () =>
      printCheck(targets, flags, { isDocument, onAnalysis: (analysis) => watchSources(list, analysis) }),
    );
    printStatus('Waiting for changes.');
    const changes = await list.changes();
    if (flags.format === 'text' && process.stdout.isTTY) console.clear();
    printStatus(`${describeChanges(changes)}; checking again.`);
  }
}

function rememberingHoldsBeans(): (file: string) => boolean {
  const verdicts = new Map<string, { stamp: string | undefined; isDocument: boolean }>();
  return (file) => {
    const stamp = stampOf(file);
    if (!verdicts.has(file) || verdicts.get(file)!.stamp !== stamp)
      verdicts.set(file, { stamp, isDocument: holdsBeans(file) });
    return verdicts.get(file)!.isDocument;
  };
}
