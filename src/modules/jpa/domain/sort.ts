import { misuse } from '../errors.js';

export interface Order {
  /** A property of the entity, or a path such as `owner.lastName`. */
  readonly property: string;
  readonly direction: 'ASC' | 'DESC';
}

/** An immutable order of results: `Sort.by('lastName').and(Sort.by('age').descending())`. */
export class Sort {
  readonly orders: readonly Order[];

  private constructor(orders: readonly Order[]) {
    this.orders = orders;
  }

  static by(...keys: (string | Order)[]): Sort {
    return new Sort(keys.map(orderOf));
  }

  static unsorted(): Sort {
    return new Sort([]);
  }

  ascending(): Sort {
    return new Sort(this.orders.map(({ property }) => ({ property, direction: 'ASC' })));
  }

  descending(): Sort {
    return new Sort(this.orders.map(({ property }) => ({ property, direction: 'DESC' })));
  }

  and(other: Sort): Sort {
    return new Sort([...this.orders, ...other.orders]);
  }

  isSorted(): boolean {
    return this.orders.length > 0;
  }
}

function orderOf(key: string | Order): Order {
  if (typeof key === 'string') return { property: key, direction: 'ASC' };
  const direction = String(key?.direction).toUpperCase();
  if (typeof key?.property === 'string' && (direction === 'ASC' || direction === 'DESC'))
    return { property: key.property, direction };
  throw misuse("A sort key must be the name of a property, or { property, direction: 'ASC' or 'DESC' }.");
}
