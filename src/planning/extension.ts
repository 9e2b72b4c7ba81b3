import type { ModuleSite } from './documents/namespace-handler.js';
import type { Planning } from './planning.js';

/**
 * Passes of one of our modules, for work that needs to see all beans. Each runs at its stage, in the order
 * that the documents first used the modules.
 */
export interface Extension {
  /** @internal No pass: a document and all that it imports have been read, and more may be added. */
  read?(site: ModuleSite): void;
  /** The definitions are as they were written. */
  written?(planning: Planning): void;
  /** They are complete, and no more will be added by a document. */
  merged?(planning: Planning): void;
  /** The last chance to change them. Beans behind scoped proxies have their own names by now. */
  final?(planning: Planning): void;
  /** Every bean has its plan. */
  planned?(planning: Planning): void;
}

export function extensionsAt(stage: Exclude<keyof Extension, 'read'>): (planning: Planning) => void {
  return (planning) => {
    for (const extension of planning.input.registry.extensions.values()) {
      extension[stage]?.(planning);
      planning.catalog.refresh();
    }
  };
}
