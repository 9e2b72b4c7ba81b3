// A suite has a name, a description of its method, a default number of rounds, and these functions:
//   setUp()                          the application's files, and the contenders
//   command(contender)               Node's arguments for one run
//   verify?(application, contender)  an untimed check beforehand
//   sample(output, contender)        checks the output of one run, and gives its figures
//   report(results)                  a table, and the targets
// With `warmUp`, each contender has one run that does not count, to fill the system's file cache.
import { join } from 'node:path';
import { Application } from './application.js';
import { BenchError } from './errors.js';

/** Gives each contender with its samples, one a round. */
export function measure({ suite, files, contenders }, folder, rounds) {
  const application = new Application(join(folder, suite.name));
  const commands = contenders.map((contender) => `node ${suite.command(contender).join(' ')}\n`);
  application.write({ ...files, 'commands.txt': commands.join('') });

  const sample = (contender) => suite.sample(application.node(suite.command(contender)), contender);
  for (const contender of contenders) {
    blaming(suite, contender, () => {
      application.write(contender.files ?? {});
      if (contender.prepare) application.node(contender.prepare);
      suite.verify?.(application, contender);
      if (suite.warmUp) sample(contender);
    });
  }

  const samples = new Map(contenders.map((contender) => [contender, []]));
  for (let round = 0; round < rounds; round++) {
    showProgress(`${suite.name}: round ${round + 1} of ${rounds}`);
    // The order rotates, so that nobody always runs first.
    const first = round % contenders.length;
    for (const contender of [...contenders.slice(first), ...contenders.slice(0, first)])
      samples.get(contender).push(blaming(suite, contender, () => sample(contender)));
  }
  showProgress('');
  return contenders.map((contender) => {
    const { name, style, role } = contender;
    return { name, style, role, ...contender.parameters, samples: samples.get(contender) };
  });
}

function blaming(suite, { name, style }, work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof BenchError)) throw error;
    throw new BenchError(`${suite.name}: ${name}${style ? ` (${style})` : ''} failed: ${error.message}`);
  }
}

function showProgress(text) {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}
