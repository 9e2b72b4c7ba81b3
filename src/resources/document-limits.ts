/** What a file may ask of us. Each is far above real use; `docs/documents.md` lists them. */
export const DOCUMENT_LIMITS = {
  fileBytes: 64 * 1024 * 1024,
  /** Elements inside elements. */
  xmlNesting: 200,
  /** Collections inside collections. One XML element takes up to three when it is written in YAML. */
  yamlNesting: 600,
  /** Entities inside entities. */
  entityNesting: 20,
  /** Characters that all the entity references of a file add up to. */
  entityCharacters: 10_000_000,
  /** Scalars and collections that all the aliases of a file add up to. */
  aliasNodes: 2_000_000,
} as const;
