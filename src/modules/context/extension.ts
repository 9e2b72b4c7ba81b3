import type { DefinitionRegistry } from '../../planning/definition-registry.js';
import type { ModuleSite } from '../../planning/documents/namespace-handler.js';
import type { Extension } from '../../planning/extension.js';
import type { Planning } from '../../planning/planning.js';
import { ComponentReader } from './components.js';
import type { Findings } from './findings.js';
import { resolveCandidates } from './resolve-candidates.js';
import { resolveMembers } from './resolve-members.js';

const NAME = 'context';

class DecoratorExtension implements Extension {
  readonly owner: DefinitionRegistry;
  readonly findings: Findings;

  constructor(owner: DefinitionRegistry, findings: Findings) {
    this.owner = owner;
    this.findings = findings;
  }

  read(site: ModuleSite): void {
    if (this.findings.includesDocuments) new ComponentReader(site, findingsAt(site)).addWrittenBeans();
  }

  written(planning: Planning): void {
    planning.sharedFiles.push(...this.findings.propertyFiles);
  }

  merged(planning: Planning): void {
    resolveCandidates(this.findings.candidates, planning);
    resolveMembers(this.findings.includesDocuments, planning);
  }
}

/** The findings of a registry, for adding to. It switches decorators on. */
export function findingsAt({ registry }: ModuleSite): Findings {
  const { extensions } = registry;
  const known = extensions.get(NAME) as DecoratorExtension | undefined;
  if (known?.owner === registry) return known.findings;
  // A copy of a registry starts out with the extensions of the original, which must stay as they are.
  const { candidates = [], propertyFiles = [], includesDocuments = false } = known?.findings ?? {};
  const findings = { candidates: new Map(candidates), propertyFiles: [...propertyFiles], includesDocuments };
  // First, so that other modules never see a bean whose conditions are not met.
  const others = [...extensions].filter(([name]) => name !== NAME);
  extensions.clear();
  extensions.set(NAME, new DecoratorExtension(registry, findings));
  for (const [name, extension] of others) extensions.set(name, extension);
  return findings;
}
