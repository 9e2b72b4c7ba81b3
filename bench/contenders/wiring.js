// A contender is { name, style?, role, files, flags?, entry, prepare? }: `files` go into the suite's application,
// `entry` is what Node runs or a probe imports, and `prepare` is a command to run once beforehand.
import { classImports } from '../apps/classes.js';
import { idsOf } from '../apps/graphs.js';
import { PEERS } from './peers.js';

export const IOC = 'node_modules/beanwire/bin/ioc.js';

export function moduleContender(contender, statements) {
  const entry = `${[contender.name, contender.style].filter(Boolean).join('-')}.js`;
  return { ...contender, entry, files: { [entry]: `${statements.join('\n')}\n` } };
}

export function handWritten(name, graph, statements) {
  return moduleContender({ name, role: 'baseline' }, [...classImports(graph), ...statements]);
}

/** Each style of each peer. With `buildAll`, a lazy container is asked for every bean once. */
export function peers(graph, { buildAll = false } = {}) {
  return PEERS.flatMap((peer) =>
    Object.entries(peer.styles).map(([style, register]) =>
      moduleContender({ name: peer.name, style, role: 'peer' }, [
        ...classImports(graph),
        ...peer.opening,
        ...graph.flatMap(register),
        ...(peer.closing ?? []),
        `export const get = (id) => ${peer.get(graph)};`,
        ...(buildAll && !peer.eager ? [`for (const id of ${JSON.stringify(idsOf(graph))}) get(id);`] : []),
      ]),
    ),
  );
}

export function interpreted({ name = 'beanwire-xml', document = 'beans.xml', flags } = {}) {
  return moduleContender({ name, role: 'ours', flags }, [
    "import { loadContext } from 'beanwire';",
    `const context = await loadContext(['${document}']);`,
    'export const get = (id) => context.getBean(id);',
  ]);
}

export function compiled({ document = 'beans.xml' } = {}) {
  const prepare = [IOC, 'compile', document, '--out', 'app.js'];
  return moduleContender({ name: 'beanwire-compiled', role: 'ours', prepare }, [
    "const context = await (await import('./app.js')).createContext();",
    'export const get = (id) => context.getBean(id);',
  ]);
}
