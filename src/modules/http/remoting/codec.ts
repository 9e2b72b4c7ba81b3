import { type Bind, Binding } from '../../web/binding/binding.js';
import { dataBinder } from '../../web/binding/data.js';
import type { Shape } from '../../web/binding/shape.js';
import type { CallMessage, Contract, RemoteErrorClass, RemoteMethod, RemoteValue } from './contract.js';
import { encode } from './encode.js';

type ErrorClass = new (...args: never[]) => Error;

/** Many more would overflow the stack. */
const MAX_ARGUMENTS = 10_000;

/** What came does not fit the interface. The message never repeats a value. */
export class MisfitError extends Error {
  override name = 'MisfitError';
}

/** Turns the arguments, results and errors of one interface into JSON data, and back. */
export class Codec {
  readonly contract: Contract;
  readonly #classes: readonly unknown[];
  readonly #binders = new Map<Shape, Bind>();

  constructor(contract: string, classes: readonly unknown[]) {
    this.contract = JSON.parse(contract) as Contract;
    this.#classes = classes;
  }

  /** Arguments beyond the parameters are dropped, as a local call would ignore them. */
  writeArguments(method: RemoteMethod, given: readonly unknown[]): CallMessage {
    const args = given.map((value, index) => {
      const parameter = parameterAt(method, index);
      return parameter && encode(value, parameter.shape, this.#describe(method, parameter));
    });
    args.length = args.findLastIndex((value) => value !== undefined) + 1;
    const absent = [...args.keys()].filter((index) => args[index] === undefined);
    return absent.length > 0 ? { args, absent } : { args };
  }

  async readArguments(method: RemoteMethod, message: unknown): Promise<unknown[]> {
    const { args, absent = [] } = Object(message) as Partial<CallMessage>;
    if (!Array.isArray(args) || !Array.isArray(absent))
      throw new MisfitError('The body must be like {"args": [...]}');
    const most = method.parameters.at(-1)?.rest ? MAX_ARGUMENTS : method.parameters.length;
    if (args.length > most) throw new MisfitError(`${method.name}() takes no more than ${most} arguments`);

    const skipped = new Set(absent);
    const needed = method.parameters.findLastIndex(({ optional, rest }) => !optional && !rest) + 1;
    const values: unknown[] = [];
    for (let index = 0; index < Math.max(args.length, needed); index++) {
      const parameter = parameterAt(method, index)!;
      const data: unknown = skipped.has(index) ? undefined : args[index];
      values.push(await this.#read(data, parameter, this.#describe(method, parameter)));
    }
    return values;
  }

  writeResult(method: RemoteMethod, value: unknown): unknown {
    return method.result && encode(value, method.result, this.#describe(method));
  }

  async readResult(method: RemoteMethod, data: unknown): Promise<unknown> {
    return method.result && this.#read(data, { shape: method.result }, this.#describe(method));
  }

  /** The members of problem details for an error of the contract, as the nearest class of it that is listed. */
  writeError(thrown: unknown): Record<string, unknown> | undefined {
    for (let level = Object(thrown); level; level = Object.getPrototypeOf(level)) {
      const declared = this.contract.errors.find((each) => this.#classOf(each).prototype === level);
      if (!declared) continue;
      const error = thrown as Error & Record<string, unknown>;
      const fields = declared.fields.map(({ name, shape }) => [
        name,
        encode(error[name], shape, `${declared.name}.${name}`),
      ]);
      return { detail: error.message, error: declared.name, fields: Object.fromEntries(fields) };
    }
    return undefined;
  }

  /** No constructor runs, since nothing tells what it was given. */
  async readError(problem: Readonly<Record<string, unknown>>): Promise<Error | undefined> {
    const declared = this.contract.errors.find(({ name }) => name === problem.error);
    if (!declared) return undefined;
    const error = Reflect.construct(Error, [problem.detail], this.#classOf(declared)) as Error;
    Object.defineProperty(error, 'name', { value: declared.name, writable: true, configurable: true });
    for (const field of declared.fields) {
      const data: unknown = Object(problem.fields)[field.name];
      if (data !== undefined)
        Reflect.set(error, field.name, await this.#read(data, field, `${declared.name}.${field.name}`));
    }
    return error;
  }

  #classOf(error: RemoteErrorClass): ErrorClass {
    return this.#classes[error.class] as ErrorClass;
  }

  #describe(method: RemoteMethod, parameter?: RemoteValue): string {
    const what = parameter ? `argument '${parameter.name}'` : 'result';
    return `The ${what} of ${this.contract.name}.${method.name}()`;
  }

  async #read(data: unknown, { shape, optional }: Omit<RemoteValue, 'name'>, name: string): Promise<unknown> {
    if (data === undefined && optional) return undefined;
    if (!this.#binders.has(shape)) this.#binders.set(shape, dataBinder(shape, this.#classes));
    const binding = new Binding(false);
    const value = this.#binders.get(shape)!(data, binding);
    await Promise.all(binding.pending);
    const [fault] = binding.faults;
    if (!fault) return value;
    const place = fault.keys.length > 0 ? `, at ${fault.keys.join('.')},` : '';
    // What a constructor or setter throws is no error of the contract.
    throw new MisfitError(
      `${name}${place} ${fault.followsName ? fault.message : 'was refused by its class'}`,
    );
  }
}

function parameterAt({ parameters }: RemoteMethod, index: number): RemoteValue | undefined {
  return parameters[index] ?? parameters.find(({ rest }) => rest);
}
