/** Says how to get an exported value at run time. Plain data, so that plans can hold it. */
export interface ExportReference {
  /** An absolute path, or a `node:` specifier. */
  readonly module: string;
  /** The bare specifier, when the document named a package. */
  readonly package?: string;
  /**
   * The export, then any members below it. Empty for the default export, else `module.exports`, else the
   * only exported class.
   */
  readonly path: readonly string[];
}
