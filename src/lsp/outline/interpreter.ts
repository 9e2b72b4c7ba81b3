import type { Argument, Outline, Role, Sketch, Slot } from './mention.js';
import { type Token, type Tree, fieldsOf, get, itemsOf, partOf, tokenAt, tokensOf } from './tree.js';

const NAMES = /[^,;\s]+/g;
const LOCATIONS = /[^,\s](?:[^,]*[^,\s])?/g;
const EXPRESSION = /#\{(?:\$\{[^{}]*\}|[^{}])*/g;
/** Strings, placeholders and type names are matched only to be passed over. */
const ROOT_NAME =
  /'[^']*'|\$\{[^{}]*\}?|T\([^()]*|(?<![\p{L}\d_$.#])([\p{L}_\p{Co}][\p{L}\d_$\p{Co}]*)(?![\p{L}\d_$(])/gu;

/** Gives each piece of text in a tree its role. */
export class Interpreter {
  readonly outline: Outline = { mentions: [], beans: [], aliases: [] };

  block(tree: Tree | undefined): void {
    for (const { key, value } of fieldsOf(tree)) {
      if (key.text === 'beans') {
        if (value?.kind === 'items') for (const item of value.items) this.#statement(item);
        else for (const entry of fieldsOf(value)) this.#statement(entry.value, entry.key);
      } else if (key.text === 'imports') {
        for (const item of itemsOf(value)) this.#add(get(item, 'resource') ?? item, { kind: 'import' });
      } else if (key.text === 'aliases') {
        if (value?.kind === 'items') for (const item of value.items) this.#statement(item);
        else for (const entry of fieldsOf(value)) this.#alias(entry.key, tokensOf(entry.value)[0]);
      } else if (key.text === 'profiles') for (const entry of fieldsOf(value)) this.block(entry.value);
      else if (value?.kind === 'token') this.#add(value, { kind: 'setting', key: key.text });
      else if (!/^(?:x-|namespaces$)/.test(key.text)) this.#element(key.text, value, true);
    }
  }

  #statement(tree: Tree | undefined, name?: Token): void {
    const [first, second] = fieldsOf(tree);
    const has = (key: string): boolean => fieldsOf(tree).some((field) => field.key.text === key);
    if (has('import')) this.#add(get(tree, 'import'), { kind: 'import' });
    else if (has('alias')) this.#alias(tokenAt(tree, 'alias'), tokenAt(tree, 'name'));
    else if (has('beans')) this.block(tree);
    else if (first?.value && !second && /:|^(?:util|context)$/.test(first.key.text)) {
      if (name) this.#declare({ names: [name], abstract: false, args: [] });
      this.#element(first.key.text, first.value, true);
    } else this.#declare(this.#bean(tree, name));
  }

  #declare(bean: Sketch): void {
    this.outline.beans.push(bean);
    for (const name of bean.names) this.#add(name, { kind: 'declaration' });
  }

  #alias(alias: Token | undefined, name: Token | undefined): void {
    this.#add(alias, { kind: 'declaration' });
    this.#reference(name, {});
    if (alias && name) this.outline.aliases.push({ alias, name });
  }

  #bean(tree: Tree | undefined, name?: Token): Sketch {
    const bean: Sketch = {
      names: [...tokensOf(name ?? get(tree, 'id')), ...split(get(tree, 'name'), NAMES)],
      abstract: tokenAt(tree, 'abstract')?.text === 'true',
      class: tokenAt(tree, 'class'),
      parent: tokenAt(tree, 'parent'),
      scope: tokenAt(tree, 'scope'),
      description: tokenAt(tree, 'description'),
      factoryBean: tokenAt(tree, 'factory-bean'),
      factoryMethod: tokenAt(tree, 'factory-method'),
      args: [],
    };
    for (const { key, value } of fieldsOf(tree)) this.#partOfBean(key.text, value, bean);
    return bean;
  }

  #partOfBean(key: string, value: Tree | undefined, bean: Sketch): void {
    switch (key) {
      case 'id':
      case 'name':
        return;
      case 'class':
        return this.#add(value, { kind: 'class' });
      case 'parent':
      case 'factory-bean':
        return this.#reference(value, { from: bean, isParent: key === 'parent' });
      case 'depends-on':
        return split(value, NAMES).forEach((name) => this.#reference(name, { from: bean }));
      case 'factory-method':
        return this.#add(value, { kind: 'factory-method', bean });
      case 'init-method':
      case 'destroy-method':
      case 'run-method':
        return this.#add(value, { kind: 'method', bean });
      case 'properties':
        return this.#members(value, (name = '') => ({ kind: 'property', bean, name }));
      case 'constructor-args':
        return this.#members(value, (name, holder) => {
          const argument = argumentOf(name, holder);
          bean.args.push(argument);
          return { kind: 'argument', bean, argument };
        });
      case 'lookup-methods':
      case 'replaced-methods':
        for (const [method, target] of pairsOf(value, 'name')) {
          this.#add(method, { kind: 'method', bean });
          this.#reference(get(target, 'bean') ?? get(target, 'replacer') ?? target, { from: bean });
        }
        return;
      default:
        if (value?.kind === 'token') this.#add(value, { kind: 'setting', key });
        else this.#element(key, value, false);
    }
  }

  #members(tree: Tree | undefined, slotOf: (name: string | undefined, holder?: Tree) => Slot): void {
    for (const [name, holder] of pairsOf(tree, 'name')) {
      const slot = slotOf(tokensOf(name)[0]?.text, holder);
      this.#add(name, { kind: 'slot', slot });
      this.#value(holder, slot);
    }
  }

  #value(tree: Tree | undefined, slot?: Slot): void {
    if (tree?.kind === 'token') return this.#text(tree, slot);
    if (tree?.kind === 'items')
      return tree.items.forEach((item) => this.#value(item, { kind: 'item', of: slot }));
    for (const { key, value } of fieldsOf(tree)) this.#partOfValue(key.text, value, slot);
  }

  #partOfValue(key: string, value: Tree | undefined, slot: Slot | undefined): void {
    switch (key) {
      case 'name':
      case 'key':
      case 'key-ref':
        return;
      case 'ref':
      case 'value-ref':
        return this.#reference(value, { slot, from: ownerOf(slot) });
      case 'idref':
        return this.#reference(value, {});
      case 'bean':
        return void this.#bean(value);
      case 'value':
      case 'list':
      case 'set':
      case 'array':
        return this.#value(value, slot);
      case 'object':
        return this.#members(value, (name = '') => ({ kind: 'field', of: slot, name }));
      case 'map':
      case 'props':
        return this.#entries(value, slot);
      default:
        if (value?.kind === 'token') this.#add(value, { kind: 'setting', key });
        else this.#element(key, value, false);
    }
  }

  #entries(tree: Tree | undefined, of?: Slot): void {
    for (const [key, holder] of pairsOf(tree, 'key')) {
      this.#value(key, { kind: 'key', of });
      this.#reference(get(holder, 'key-ref'), { slot: { kind: 'key', of } });
      this.#value(holder, { kind: 'field', of, name: tokensOf(key)[0]?.text ?? '' });
    }
  }

  #text(text: Token, slot: Slot | undefined): void {
    const isConfigurer = ownerOf(slot)?.class?.text.endsWith('PlaceholderConfigurer');
    const property = slot?.kind === 'item' ? slot.of : slot;
    if (isConfigurer && property?.kind === 'property' && /^locations?$/.test(property.name))
      return split(text, LOCATIONS).forEach((file) => this.#add(file, { kind: 'placeholder-file' }));

    this.#add(text, { kind: 'value', slot });
    for (const expression of split(text, EXPRESSION)) {
      for (const { 1: name, index } of expression.text.matchAll(ROOT_NAME))
        if (name) this.#reference({ ...partOf(expression, index, index + name.length), isQuoted: true }, {});
    }
  }

  /** Elements of other namespaces are read by the names that their attributes usually have. */
  #element(name: string, tree: Tree | undefined, isTopLevel: boolean): void {
    const fields = itemsOf(tree).flatMap((item) =>
      item.kind === 'fields' ? item.fields.map((field) => ({ ...field, owner: item })) : [],
    );
    for (const { key, value, owner } of fields) {
      if (key.text === 'id' && isTopLevel)
        this.#declare({ names: tokensOf(value), abstract: false, args: [] });
      else if (/(?:^|-)ref$/.test(key.text)) this.#reference(value, {});
      else if (key.text === 'validator') split(value, NAMES).forEach((bean) => this.#reference(bean, {}));
      else if (key.text === 'module' || (key.text === 'schema' && name.endsWith('argument')))
        this.#add(value, { kind: 'class' });
      else if (key.text === 'handler') {
        // A child of the bean has its methods.
        const bean = { names: [], abstract: false, parent: tokenAt(owner, 'ref'), args: [] };
        this.#add(value, { kind: 'method', bean });
      } else if (key.text === 'location') {
        const kind = name.endsWith('property-placeholder') ? 'placeholder-file' : 'property-file';
        for (const file of split(value, LOCATIONS)) this.#add(file, { kind });
      } else if (key.text === 'values') this.#value(value);
      else if (key.text === 'entries' || key.text === 'props') this.#entries(value);
      else if (key.text === 'properties')
        this.#members(value, (member = '') => ({ kind: 'field', name: member }));
      else if (value?.kind === 'token') this.#add(value, { kind: 'setting', key: key.text });
      else this.#element(key.text, value, isTopLevel && !name.includes(':'));
    }
  }

  #reference(tree: Tree | undefined, details: Omit<Role & { kind: 'reference' }, 'kind'>): void {
    for (const name of tokensOf(tree)) {
      const ampersands = /^(?:&(?:amp;)?)*/.exec(name.text)![0];
      this.#add(partOf(name, ampersands.length), { kind: 'reference', ...details });
    }
  }

  #add(tree: Tree | undefined, role: Role): void {
    for (const token of tokensOf(tree)) this.outline.mentions.push({ ...role, token });
  }
}

/** The names and values of a mapping, or of a list whose items have their name under `key`. */
function pairsOf(tree: Tree | undefined, key: string): [name: Tree | undefined, holder: Tree | undefined][] {
  return tree?.kind === 'items'
    ? tree.items.map((item) => [get(item, key), item])
    : fieldsOf(tree).map((field) => [field.key, field.value]);
}

function argumentOf(name: string | undefined, holder: Tree | undefined): Argument {
  const index = tokenAt(holder, 'index')?.text ?? name ?? '';
  return /^\d+$/.test(index) ? { index: Number(index) } : { name };
}

function ownerOf(slot: Slot | undefined): Sketch | undefined {
  return slot && ('bean' in slot ? slot.bean : ownerOf(slot.of));
}

function split(tree: Tree | undefined, pattern: RegExp): Token[] {
  return tokensOf(tree).flatMap((whole) =>
    Array.from(whole.text.matchAll(pattern), ({ 0: part, index }) =>
      partOf(whole, index, index + part.length),
    ),
  );
}
