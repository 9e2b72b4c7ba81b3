// Only the names count, so users can declare these themselves and import nothing.

/** Milliseconds. A literal may be written `500ms`, `10s`, `1h30m` or `PT15M`. */
export type Duration = number;

/** Bytes. A literal may be written `512KB` or `10MB`. */
export type DataSize = number;
