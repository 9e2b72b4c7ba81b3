import type * as Yaml from 'yaml';
import { errorOf } from '../../diagnostics/errors.js';
import type { Position, Source } from '../../diagnostics/position.js';
import { lazyLibrary } from '../../resources/libraries.js';
import { checkDepth, duplicateKey, ExpansionBudget, nestedTooDeeply, type DataNode } from './data-node.js';

const yaml = lazyLibrary<typeof Yaml>('yaml');

type Complaint = readonly [cause: string, remedy: string];

const QUOTE_IT = 'If this is meant as text, put the value in quotes.';
const ALIGN_IT = 'Start the keys of one mapping in the same column, each followed by a colon and a space.';

// The library's own messages may quote a value, which may be a secret.
const COMPLAINTS: Partial<Record<Yaml.ErrorCode, Complaint>> = {
  BAD_DQ_ESCAPE: ['a backslash starts no valid escape', 'Write \\\\, or use single quotes.'],
  BAD_INDENT: ['the indentation is wrong, or a bracket is left open', ALIGN_IT],
  BAD_SCALAR_START: ['a value starts with a reserved character', QUOTE_IT],
  BLOCK_AS_IMPLICIT_KEY: [
    'a value holds a colon and a space, or the next line is indented too far',
    QUOTE_IT,
  ],
  MISSING_CHAR: ['a quote, bracket, comma or colon is missing', `Close what is open. ${ALIGN_IT}`],
  MULTILINE_IMPLICIT_KEY: ['a key has no colon after it', ALIGN_IT],
  TAB_AS_INDENT: ['a line is indented with a tab', 'Indent with spaces.'],
  TAG_RESOLVE_FAILED: ['a value starts with ! but names no tag that fits it', QUOTE_IT],
};

/** The documents of a YAML file, with aliases and merge keys resolved. */
export function parseYaml(source: Source): DataNode[] {
  const builder = new TreeBuilder(source);
  return parseDocuments(source).map((document) => {
    // An unknown tag is only a warning to the library, which would read `password: !abc` as empty.
    const error = document.errors[0] ?? document.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
    if (!error) return builder.build(document.contents, source.span(document.range[0]), 0);
    const position = source.span(...error.pos);
    if (error.code === 'RESOURCE_EXHAUSTION') throw nestedTooDeeply(position);
    throw invalid(COMPLAINTS[error.code] ?? ['this does not belong here', QUOTE_IT], position);
  });
}

function parseDocuments(source: Source): Yaml.Document.Parsed[] {
  try {
    return yaml().parseAllDocuments(source.text, { prettyErrors: false, uniqueKeys: false });
  } catch (error) {
    throw (error as Error).name === 'RangeError' ? nestedTooDeeply(source.span(0)) : error;
  }
}

class TreeBuilder {
  readonly #source: Source;
  readonly #anchors = new Map<string, DataNode>();
  readonly #budget = new ExpansionBudget();

  constructor(source: Source) {
    this.#source = source;
  }

  build(node: Yaml.ParsedNode | null, near: Position, depth: number): DataNode {
    if (node === null) return { kind: 'scalar', text: '', position: near };
    const position = this.#positionOf(node);
    checkDepth(depth, position);
    if (yaml().isAlias(node)) {
      const anchored = this.#anchors.get(node.source);
      if (anchored) return anchored;
      throw invalid(['a value starts with * but names no anchor that ends before it', QUOTE_IT], position);
    }
    const built = this.#buildContent(node, position, depth);
    if (node.anchor) this.#anchors.set(node.anchor, built);
    return built;
  }

  #buildContent(node: Exclude<Yaml.ParsedNode, Yaml.Alias>, position: Position, depth: number): DataNode {
    if (yaml().isScalar(node))
      return { kind: 'scalar', text: node.value === null ? '' : node.source, position };
    if (yaml().isMap(node)) return { kind: 'mapping', entries: this.#entriesOf(node, depth), position };
    if (node.items.some((item) => yaml().isPair(item)))
      throw invalid(['!!omap and !!pairs cannot be read as properties', 'Write a plain mapping.'], position);
    return { kind: 'list', items: node.items.map((item) => this.build(item, position, depth + 1)), position };
  }

  #entriesOf(mapping: Yaml.YAMLMap.Parsed, depth: number): Map<string, DataNode> {
    const entries = new Map<string, DataNode>();
    const ownKeys = new Set<string>();
    for (const { key, value } of mapping.items) {
      const position = this.#positionOf(key);
      const name = this.#nameOf(key, position, depth);
      const child = this.build(value, position, depth + 1);
      if (name === '<<' && yaml().isScalar(key) && key.type === 'PLAIN') {
        this.#merge(entries, child, position);
      } else {
        if (ownKeys.has(name)) throw duplicateKey(name, position);
        ownKeys.add(name);
        entries.set(name, child);
      }
    }
    return entries;
  }

  #nameOf(key: Yaml.ParsedNode, position: Position, depth: number): string {
    const built = this.build(key, position, depth + 1);
    if (built.kind === 'scalar') return yaml().isScalar(key) ? key.source : built.text;
    throw invalid(['a list or mapping stands where a key belongs', QUOTE_IT], position);
  }

  /** A mapping's own keys win over merged ones, and an earlier merged mapping wins over a later one. */
  #merge(entries: Map<string, DataNode>, merged: DataNode, position: Position): void {
    for (const mapping of merged.kind === 'list' ? merged.items : [merged]) {
      if (mapping.kind !== 'mapping')
        throw invalid(['<< merges only mappings', 'Give it an alias of a mapping: <<: *defaults.'], position);
      this.#budget.spendOneValue(0, position);
      for (const [name, child] of mapping.entries) {
        this.#budget.spendOneValue(0, position);
        if (!entries.has(name)) entries.set(name, child);
      }
    }
  }

  #positionOf({ range: [start, end] }: Yaml.ParsedNode): Position {
    return this.#source.span(start, end);
  }
}

function invalid([cause, remedy]: Complaint, position: Position): Error {
  return errorOf({ code: 'syntax', message: `the file is not valid YAML: ${cause}`, remedy, position });
}
