import { fileURLToPath } from 'node:url';
import type { BeanDefinition } from '../../src/definitions/bean-definition.js';
import type { Block } from '../../src/definitions/block.js';
import { describeBean } from '../../src/definitions/describe-bean.js';
import type { NamespaceElement } from '../../src/definitions/namespace-element.js';
import { Source, type Position, type Span } from '../../src/diagnostics/position.js';
import { Problems, type Problem } from '../../src/diagnostics/problem.js';
import { readDocument } from '../../src/readers/read-document.js';

export const FIXTURES = fileURLToPath(new URL('../../fixtures/', import.meta.url));

export interface Reading {
  readonly block: Block;
  readonly problems: Problem[];
  readonly beans: BeanDefinition[];
  readonly elements: NamespaceElement[];
}

export function readFrom(source: Source): Reading {
  const problems = new Problems();
  const block = readDocument(source, problems);
  return {
    block,
    problems: problems.all,
    beans: block.statements.flatMap((statement) => (statement.kind === 'bean' ? statement.definition : [])),
    elements: block.statements.flatMap((statement) =>
      statement.kind === 'element' ? statement.element : [],
    ),
  };
}

export const readXml = (text: string): Reading => readFrom(new Source('beans.xml', text));
export const readYaml = (text: string): Reading => readFrom(new Source('beans.yaml', text));

/** The properties of the first bean as JSON, from a document that must have no problems. */
export function propertiesOf({ beans, problems }: Reading): unknown {
  expect(problems).toEqual([]);
  return describeBean(beans[0]!)['properties'];
}

/** The text that a position marks. */
export function marked(position: Position | undefined): string {
  const { source, start, end } = position as Span;
  return source.text.slice(start, end);
}

/** What a block says, less what may differ between the formats. */
export function meaningOf(block: Block): unknown {
  return JSON.parse(
    JSON.stringify(block, (key, value: unknown) => {
      if (key === 'position' || key === 'scalar') return undefined;
      return value instanceof Map ? [...value].sort() : value;
    }),
  );
}
