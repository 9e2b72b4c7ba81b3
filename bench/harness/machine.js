import { availableParallelism, cpus, loadavg, release, totalmem, type } from 'node:os';
import { packageVersions } from './packages.js';

export function inspectMachine() {
  return {
    processor: cpus()[0]?.model.trim() ?? 'unknown processor',
    cores: availableParallelism(),
    memoryBytes: totalmem(),
    system: `${type()} ${release()} ${process.arch}`,
    loadAverage: loadavg()[0],
    node: process.versions.node,
    v8: process.versions.v8,
    packages: packageVersions(),
  };
}

export function describeMachine({ processor, cores, memoryBytes, system, loadAverage, node, v8, packages }) {
  const versions = Object.entries(packages).map(([name, version]) => `${name} ${version}`);
  return [
    `- Hardware: ${processor}, ${cores} cores, ${Math.round(memoryBytes / 2 ** 30)} GiB`,
    `- System: ${system}, load average ${loadAverage.toFixed(2)} at the start`,
    `- Node ${node}, V8 ${v8}`,
    `- Packages: ${versions.join(', ')}`,
  ].join('\n');
}
