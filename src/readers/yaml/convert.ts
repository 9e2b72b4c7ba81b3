import type * as Yaml from 'yaml';
import type { Source, Span } from '../../diagnostics/position.js';
import { DOCUMENT_LIMITS } from '../../resources/document-limits.js';
import { itemsOf, mapping, scalar, sequence, type Mapping, type Node, type Scalar } from '../document.js';
import { Unreadable, type Report } from '../report.js';
import { yaml } from './library.js';
import { plainValue } from './scalars.js';
import { nestedTooDeeply, unquotedExpression, unspacedColon } from './syntax-errors.js';

const CORE_TAG = /^tag:yaml\.org,2002:(str|int|float|bool|null|map|seq)$/;
const INDENTED_EXPRESSION = /\s*\n[ \t]+(?=#\{)/y;

interface Anchor {
  readonly node: Node;
  /** How many nodes it stands for, and how deep they nest, with its own aliases expanded. */
  readonly size: number;
  readonly height: number;
}

/** Turns the library's nodes into ours. An alias shares the node of its anchor, and is only counted. */
export class Converter {
  readonly #source: Source;
  readonly #report: Report;
  readonly #anchors = new Map<string, Anchor>();
  #written = 0;
  #aliased = 0;
  #deepest = 0;

  constructor(source: Source, report: Report) {
    this.#source = source;
    this.#report = report;
  }

  convertDocument({ contents, range }: Yaml.Document.Parsed): Node {
    this.#anchors.clear();
    return contents ? this.#convert(contents, 0) : scalar('', this.#source.span(range[0]), null);
  }

  #convert(parsed: Yaml.ParsedNode, depth: number): Node {
    const position = this.#source.span(parsed.range[0], parsed.range[1]);
    if (yaml().isAlias(parsed)) return this.#follow(parsed.source, position, depth);
    if (parsed.tag !== undefined && !CORE_TAG.test(parsed.tag)) this.#refuseTag(position);

    const before = this.#written++ + this.#aliased;
    const deepestOutside = this.#deepest;
    this.#deepest = depth;
    const node = this.#convertContent(parsed, position, depth);
    if (parsed.anchor) {
      const size = this.#written + this.#aliased - before;
      this.#anchors.set(parsed.anchor, { node, size, height: this.#deepest - depth });
    }
    this.#deepest = Math.max(this.#deepest, deepestOutside);
    return node;
  }

  #convertContent(parsed: Exclude<Yaml.ParsedNode, Yaml.Alias>, position: Span, depth: number): Node {
    if (yaml().isScalar(parsed)) return this.#convertScalar(parsed, position);
    if (depth >= DOCUMENT_LIMITS.yamlNesting) throw new Unreadable(nestedTooDeeply(position));
    if (yaml().isMap(parsed)) return this.#convertMapping(parsed, position, depth);
    return sequence(
      parsed.items.map((item) => this.#convert(item, depth + 1)),
      position,
    );
  }

  #convertScalar({ source: text, type, tag }: Yaml.Scalar.Parsed, position: Span): Scalar {
    const isTyped = tag === undefined ? type === 'PLAIN' : !tag.endsWith(':str');
    if (isTyped && text === '') {
      INDENTED_EXPRESSION.lastIndex = position.end;
      if (INDENTED_EXPRESSION.test(this.#source.text)) {
        throw new Unreadable(unquotedExpression(this.#source, INDENTED_EXPRESSION.lastIndex));
      }
    }
    return scalar(text, position, isTyped ? plainValue(text) : text);
  }

  #convertMapping(parsed: Yaml.YAMLMap.Parsed, position: Span, depth: number): Mapping {
    const node = mapping(position);
    const written = new Map<string, Scalar>();
    for (const pair of parsed.items) {
      const key = this.#convert(pair.key, depth + 1);
      if (key.kind !== 'scalar') {
        const remedy = 'Quote it, or write the map as a list of { key, value }.';
        throw new Unreadable({
          code: 'syntax',
          message: 'a key must be a scalar',
          remedy,
          position: key.position,
        });
      }
      if (!pair.value && key.text.includes(':')) throw new Unreadable(unspacedColon(key.position));
      const value = pair.value ? this.#convert(pair.value, depth + 1) : scalar('', key.position, null);
      const first = written.get(key.text);
      if (key.text === '<<' && (pair.key as Yaml.Scalar).type === 'PLAIN') {
        this.#merge(node, value);
      } else if (first) {
        this.#refuseRepeat(key, first, node);
      } else {
        written.set(key.text, key);
        node.fields.set(key.text, { key, value });
      }
    }
    return node;
  }

  /** A written key outranks a merged one, and an earlier merge a later one. */
  #merge(target: Mapping, merged: Node): void {
    for (const item of merged.kind === 'sequence' ? itemsOf(merged) : [merged]) {
      if (item.kind !== 'mapping') {
        const message = "'<<' merges only mappings";
        throw new Unreadable({
          code: 'syntax',
          message,
          remedy: 'Write <<: *anchor.',
          position: item.position,
        });
      }
      for (const [name, field] of item.fields) if (!target.fields.has(name)) target.fields.set(name, field);
    }
  }

  #follow(name: string, position: Span, depth: number): Node {
    const anchor = this.#anchors.get(name);
    if (!anchor) {
      throw new Unreadable({
        code: 'syntax',
        message: "'*' starts an alias in YAML, and no finished anchor before it has this name",
        remedy: 'Define the anchor above it. If it is text, put it in quotes.',
        position,
      });
    }
    this.#aliased += anchor.size;
    this.#deepest = Math.max(this.#deepest, depth + anchor.height);
    if (this.#deepest > DOCUMENT_LIMITS.yamlNesting) throw new Unreadable(nestedTooDeeply(position));
    if (this.#aliased > DOCUMENT_LIMITS.aliasNodes) {
      const message = `aliases expand to more than ${DOCUMENT_LIMITS.aliasNodes} nodes`;
      const remedy = "Share settings through a 'parent' bean or a reference.";
      throw new Unreadable({ code: 'limit-exceeded', message, remedy, position });
    }
    return anchor.node;
  }

  #refuseTag({ start }: Span): never {
    const tag = this.#source.text.lastIndexOf('!', start);
    throw new Unreadable({
      code: 'syntax',
      message: "'!' starts a tag in YAML, and bean documents have no tags of their own",
      remedy: 'If it is text, put it in quotes, as in "!production".',
      position: this.#source.span(tag, tag + 1),
    });
  }

  #refuseRepeat(key: Scalar, first: Scalar, owner: Mapping): void {
    this.#report.addFinding({
      code: 'syntax',
      message: `the key '${key.text}' is used twice in one mapping`,
      remedy: 'Remove or rename one, or join the two.',
      position: key.position,
      related: [{ message: 'It is first used here', position: first.position }],
    });
    this.#report.faulty.add(owner);
    // What was dropped may have been beans.
    if (/^(?:beans|imports|aliases|profiles)$/.test(key.text)) this.#report.incomplete = true;
  }
}
