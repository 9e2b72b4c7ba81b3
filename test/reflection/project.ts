import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Reflector, type Resolved, type Unresolved } from '../../src/reflection/reflector.js';
import { describeType } from '../../src/reflection/relations.js';
import type { ClassType, Type } from '../../src/reflection/type.js';

export type Files = Readonly<Record<string, string>>;

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'beanwire-reflection-')));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** Writes files into a new folder. Its name is awkward on purpose, so that every test proves it harmless. */
export function writeProject(files: Files): string {
  const root = mkdtempSync(join(scratch, 'my app #1 100%25 '));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  return root;
}

/** Some source files, and a reflector whose classpath is their folder. */
export class Project {
  readonly root: string;
  readonly reflector: Reflector;

  constructor(files: Files) {
    this.root = writeProject(files);
    this.reflector = new Reflector([this.root]);
  }

  found(reference: string, member?: string): Resolved {
    const result = this.#resolve(reference, member);
    if (!result.found) throw new Error(result.message);
    return result;
  }

  missing(reference: string, member?: string): Unresolved {
    const result = this.#resolve(reference, member);
    if (result.found) throw new Error(`'${reference}' was found`);
    return result;
  }

  class(reference: string): ClassType {
    const { type } = this.found(reference);
    if (type.kind !== 'class') throw new Error(`'${reference}' is ${describeType(type)}`);
    return type;
  }

  type(reference: string): Type {
    const type = this.reflector.resolveType(reference, this.root);
    if (!type) throw new Error(`'${reference}' is no type`);
    return type;
  }

  /** The declared type of each member, spelt out. */
  members(reference: string): Record<string, string> {
    const type = this.type(reference);
    if (type.kind !== 'object') throw new Error(`'${reference}' is ${describeType(type)}`);
    return Object.fromEntries([...type.members].map(([name, member]) => [name, describeType(member.type)]));
  }

  constructors(reference: string): string[] {
    return this.class(reference).constructors.map((signature) =>
      describeType({ kind: 'function', signatures: [signature] }),
    );
  }

  #resolve(reference: string, member?: string): Resolved | Unresolved {
    return member === undefined
      ? this.reflector.resolve(reference, this.root)
      : this.reflector.resolveMember(reference, this.root, member);
  }
}
