import { describeTarget } from '../../conversion/convert.js';
import { getterOf, writeProperty } from '../../conversion/property-access.js';
import type { RunningContext } from '../../context/running-context.js';
import { looksSecret, maskSecrets } from '../../diagnostics/secrets.js';
import { isPromise } from '../../factory/task.js';
import { argumentsFor, converted } from './arguments.js';
import { type Censor, isSecretNumber } from './censor.js';
import type { AttributeDeclaration, ExportDeclaration, OperationDeclaration } from './declarations.js';
import { within } from './time-limit.js';

type Members = Record<string, unknown>;

/** The declared members of one bean. Nothing here takes the name of a member from a request. */
export class ExportedBean {
  readonly declared: ExportDeclaration;
  readonly #context: RunningContext;
  readonly #censor: Censor;
  readonly #timeout: number;

  constructor(declared: ExportDeclaration, context: RunningContext, censor: Censor, timeout: number) {
    this.declared = declared;
    this.#context = context;
    this.#censor = censor;
    this.#timeout = timeout;
  }

  /** What there is, without reading anything. The bean's description may have had placeholders. */
  outline(secrets: readonly string[]): object {
    const { description, attributes, operations } = this.declared;
    return {
      description: description && maskSecrets(description, secrets),
      attributes: attributes.map((each) => ({
        name: each.name,
        description: each.description,
        takes: each.takes && describeTarget(each.takes),
      })),
      operations: operations.map((each) => ({
        name: each.name,
        description: each.description,
        parameters: each.parameters.map(({ name, target, optional, rest }) => ({
          name,
          takes: describeTarget(target),
          optional: optional || undefined,
          rest: rest || undefined,
        })),
      })),
    };
  }

  /** An attribute that fails does not hide the others. */
  async readAll(): Promise<object> {
    const bean = await this.#bean();
    const values = new Map<string, unknown>();
    const errors = new Map<string, unknown>();
    const reads = this.declared.attributes.map(({ name }) => {
      values.set(name, undefined);
      return this.#read(bean, name).then(
        ([value]) => values.set(name, value),
        (error: unknown) => errors.set(name, error),
      );
    });
    await Promise.all(reads);
    const messages = Array.from(errors, ([name, error]) => [name, this.#censor.describe(error)]);
    return {
      attributes: this.#censor.show(values),
      errors: errors.size > 0 ? Object.fromEntries(messages) : undefined,
    };
  }

  async read({ name }: AttributeDeclaration): Promise<object> {
    const [value] = await this.#read(await this.#bean(), name);
    return { value: this.#censor.show([[name, value]])[name] };
  }

  async write(attribute: AttributeDeclaration, body: unknown): Promise<object> {
    const value = converted(body, attribute.takes!, `The value of '${attribute.name}'`);
    this.#censor.notice(attribute.name, value);
    const writing = writeProperty(await this.#bean(), attribute.name, value);
    if (isPromise(writing)) await writing;
    return this.read(attribute);
  }

  async call(operation: OperationDeclaration, body: unknown): Promise<object> {
    const { name, parameters } = operation;
    const args = argumentsFor(operation, body);
    for (const [index, value] of args.entries())
      this.#censor.notice((parameters[index] ?? parameters.at(-1)!).name, value);
    const bean = await this.#bean();
    const method = bean[name];
    if (typeof method !== 'function') throw new TypeError(`The bean has no method '${name}'.`);
    const result: unknown = await method.apply(bean, args);
    return { result: this.#censor.show([[name, result]])[name] };
  }

  /** The attributes that are numbers at this moment. A lazy bean is not built for them. */
  async numbers(): Promise<(readonly [attribute: string, value: number])[]> {
    if (!this.#context.container.find(this.declared.bean)?.slot.built) return [];
    const bean = await this.#bean();
    const { secrets } = this.#censor;
    const reads = this.declared.attributes
      .filter(({ name, isNoNumber }) => !isNoNumber && !looksSecret(name))
      .map(async ({ name }) => {
        const [value] = await this.#read(bean, name).catch(() => []);
        const isNumber = typeof value === 'number' || typeof value === 'bigint';
        return isNumber && !isSecretNumber(Number(value), secrets) ? [[name, Number(value)] as const] : [];
      });
    return (await Promise.all(reads)).flat();
  }

  #bean(): Promise<Members> {
    return this.#context.getBeanAsync(this.declared.bean) as Promise<Members>;
  }

  /** In a box, since only a real promise is to be awaited. */
  #read(bean: Members, name: string): Promise<[unknown]> {
    return within(this.#timeout, async () => {
      const getter = getterOf(bean, name);
      const value = getter ? getter.call(bean) : bean[name];
      return [isPromise(value) ? await value : value];
    });
  }
}
