import { NAME, type Cursor } from './cursor.js';
import type { Entities } from './entities.js';

const QUOTED = `(?:"[^"]*"|'[^']*')`;
const EXTERNAL = String.raw`(?:SYSTEM|PUBLIC\s+${QUOTED})\s*${QUOTED}`;
const OPENING = new RegExp(String.raw`<!DOCTYPE\s+${NAME}(?:\s+${EXTERNAL})?\s*`, 'y');
const ENTITY = new RegExp(
  String.raw`<!ENTITY\s+(%\s+)?(${NAME})\s+(?:(${QUOTED})|${EXTERNAL}(?:\s+NDATA\s+${NAME})?)\s*>`,
  'y',
);
const PASSED_OVER = new RegExp(
  String.raw`\s+|%${NAME};|<!(?:ELEMENT|ATTLIST|NOTATION)\s[^"'>]*(?:${QUOTED}[^"'>]*){0,1000}>`,
  'y',
);

/** Moves over a DOCTYPE and keeps its entities. The DTD that it names is never opened. */
export function readDoctype(cursor: Cursor, entities: Entities): void {
  const fail = (): never =>
    cursor.fail('the DOCTYPE is malformed', 'Correct it, or remove it: none is needed.');
  if (!cursor.take(OPENING)) fail();

  if (cursor.take(/\[/y)) {
    while (!cursor.take(/]\s*/y)) {
      const entity = cursor.take(ENTITY);
      if (entity) {
        const [, isParameter, name, literal] = entity;
        if (!isParameter) entities.declare(name!, literal?.slice(1, -1));
      } else if (cursor.sees('<!--')) cursor.skipComment();
      else if (cursor.sees('<?')) cursor.skipPast('<?', '?>', 'this processing instruction');
      else if (!cursor.take(PASSED_OVER)) fail();
    }
  }
  if (!cursor.take(/>/y)) fail();
}
