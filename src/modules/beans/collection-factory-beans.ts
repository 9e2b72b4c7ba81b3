import type { Constructor } from '../../definitions/bean-definition.js';
import { JavaValues } from './java-values.js';

// Of Java's collection classes only the sorted ones make a difference here.
const SORTED = /(?:Tree|SkipList)(?:Set|Map)$/;

class CollectionFactory {
  singleton: boolean = true;

  isSingleton(): boolean {
    return this.singleton;
  }
}

export class ListFactoryBean extends CollectionFactory {
  sourceList: unknown[] = [];
  targetListClass?: string;

  getObjectType(): Constructor {
    return Array;
  }

  getObject(): unknown[] {
    return [...this.sourceList];
  }
}

export class SetFactoryBean extends CollectionFactory {
  sourceSet: Set<unknown> = new Set();
  targetSetClass?: string;

  getObjectType(): Constructor {
    return Set;
  }

  getObject(): Set<unknown> {
    return SORTED.test(this.targetSetClass ?? '')
      ? JavaValues.sortedSet([...this.sourceSet])
      : new Set(this.sourceSet);
  }
}

export class MapFactoryBean extends CollectionFactory {
  sourceMap: Map<unknown, unknown> = new Map();
  targetMapClass?: string;

  getObjectType(): Constructor {
    return Map;
  }

  getObject(): Map<unknown, unknown> {
    return SORTED.test(this.targetMapClass ?? '')
      ? JavaValues.sortedMap(this.sourceMap)
      : new Map(this.sourceMap);
  }
}
