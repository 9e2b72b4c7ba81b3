import { springNamespace } from '../../readers/namespaces.js';
import type { Element } from './scan-xml.js';
import { type Field, type Fields, type Items, type Tree, partOf, token } from './tree.js';

/** For each kind of child, the key that its like are listed under. */
const LISTED_UNDER = new Map([
  ['property', 'properties'],
  ['constructor-arg', 'constructor-args'],
  ['lookup-method', 'lookup-methods'],
  ['replaced-method', 'replaced-methods'],
  ['entry', 'entries'],
  ['prop', 'entries'],
]);

/** Gives elements the shape that the same document has in YAML. */
export function translateXml(roots: readonly Element[]): Tree[] {
  const prefixes = new Map([
    ['p', 'properties'],
    ['c', 'constructor-args'],
  ]);

  function statement(element: Element): Fields {
    for (const { key, value } of element.attributes) {
      const usual = ['p', 'c'].find((prefix) => value?.text === springNamespace(prefix));
      if (usual && key.text.startsWith('xmlns:')) prefixes.set(key.text.slice(6), prefixes.get(usual)!);
    }
    switch (element.name) {
      case 'beans':
        return fields(...element.attributes, field('beans', items(element.children.map(statement))));
      case 'import':
        return fields(field('import', attribute(element, 'resource')));
      case 'alias':
        return fields(field('alias', attribute(element, 'alias')), field('name', attribute(element, 'name')));
      case 'bean':
        return bean(element);
      default:
        return fields(...(element.name.includes(':') ? [value(element)] : []));
    }
  }

  function bean(element: Element): Fields {
    const lists = new Map<string, Tree[]>();
    const list = (key: string, item: Tree): void => {
      if (!lists.has(key)) lists.set(key, []);
      lists.get(key)!.push(item);
    };
    const own: Field[] = [];
    for (const written of element.attributes) {
      const key = prefixes.get(/^([^:]*):/.exec(written.key.text)?.[1] ?? '');
      if (key) list(key, shortcut(written));
      else own.push(written);
    }
    for (const child of element.children) {
      const key = LISTED_UNDER.get(child.name);
      if (key) list(key, holder(child));
      else if (child.name === 'description') own.push(field('description', child.text));
      else if (child.name.includes(':')) own.push(value(child));
      else if (element.name !== 'bean') list('values', fields(value(child)));
    }
    return fields(...own, ...Array.from(lists, ([key, listed]) => field(key, items(listed))));
  }

  /** A property, an argument or an entry. */
  function holder({ attributes, children, text }: Element): Fields {
    const inside = children.map((child) =>
      child.name === 'key' ? field('key', holder(child)) : value(child),
    );
    return { kind: 'fields', fields: [...attributes, ...inside, field('value', text)] };
  }

  function value(element: Element): Field {
    const { name, children } = element;
    switch (name) {
      case 'value':
        return field(name, element.text);
      case 'ref':
      case 'idref':
        return field(name, attribute(element, 'bean') ?? attribute(element, 'local'));
      case 'list':
      case 'set':
      case 'array':
        return field(name, items(children.map((child) => fields(value(child)))));
      case 'map':
      case 'props':
      case 'object':
        return field(name, items(children.map(holder)));
      default:
        return field(name, bean(element));
    }
  }

  return roots.map(statement);
}

/** `p:size="3"`, `p:db-ref="pool"` or `c:_0="3"`. */
function shortcut({ key, value }: Field): Fields {
  const isRef = key.text.endsWith('-ref');
  const name = partOf(key, key.text.indexOf(':') + 1, isRef ? -'-ref'.length : undefined);
  return fields(
    /^_\d+$/.test(name.text) ? field('index', partOf(name, 1)) : field('name', name),
    field(isRef ? 'ref' : 'value', value),
  );
}

function attribute({ attributes }: Element, name: string): Tree | undefined {
  return attributes.find(({ key }) => key.text === name)?.value;
}

/** Its key is not in the text, and so is never under the cursor. */
function field(key: string, value: Tree | undefined): Field {
  return { key: token(key, -Infinity), value };
}

function fields(...all: Field[]): Fields {
  return { kind: 'fields', fields: all };
}

function items(all: Tree[]): Items {
  return { kind: 'items', items: all };
}
