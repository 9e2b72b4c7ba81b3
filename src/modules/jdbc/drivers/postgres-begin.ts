import type * as pg from 'pg';

type Callback = (error: Error | null | undefined, result: pg.QueryResult) => void;

/** A statement with values that has BEGIN ahead of it in the same packet, which saves a round trip. */
export type BeginningQuery = new (
  begin: string,
  sql: string,
  values: readonly unknown[],
  callback: Callback,
) => pg.Submittable & { readonly hasBegun: boolean };

/** How a client drives a query. pg's declarations show only a part of it. */
type QueryClass = new (
  sql: string,
  values: readonly unknown[],
  callback: Callback,
) => {
  submit(connection: pg.Connection): unknown;
  handleCommandComplete(message: unknown, connection: pg.Connection): void;
};

export function beginningQueryOf(library: typeof pg): BeginningQuery {
  return class extends (library.Query as unknown as QueryClass) {
    hasBegun = false;
    readonly #begin: string;

    constructor(begin: string, sql: string, values: readonly unknown[], callback: Callback) {
      super(sql, values, callback);
      this.#begin = begin;
    }

    /** If BEGIN fails, the server skips the rest of the packet. */
    override submit(connection: pg.Connection): unknown {
      connection.stream.cork();
      try {
        connection.parse({ name: '', text: this.#begin, types: [] }, true);
        connection.bind({}, true);
        connection.execute({}, true);
        return super.submit(connection);
      } finally {
        connection.stream.uncork();
      }
    }

    override handleCommandComplete(message: unknown, connection: pg.Connection): void {
      if (this.hasBegun) super.handleCommandComplete(message, connection);
      this.hasBegun = true;
    }
  };
}
