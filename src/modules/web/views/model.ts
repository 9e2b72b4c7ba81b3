import type { View } from '../roles.js';

export type Attributes = Readonly<Record<string, unknown>>;

/** The model's key for the `BindingResult` of an attribute is this, followed by the attribute's name. */
export const BINDING_RESULT = 'bindingResult.';

/** What a view is given. */
export class Model {
  readonly #attributes = new Map<string, unknown>();

  addAttribute(name: string, value: unknown): this {
    this.#attributes.set(name, value);
    return this;
  }

  addAllAttributes(attributes: Attributes): this {
    for (const [name, value] of Object.entries(attributes)) this.#attributes.set(name, value);
    return this;
  }

  containsAttribute(name: string): boolean {
    return this.#attributes.has(name);
  }

  getAttribute<Value = unknown>(name: string): Value | undefined {
    return this.#attributes.get(name) as Value | undefined;
  }

  /** A copy of the attributes. */
  asObject(): Record<string, unknown> {
    return Object.fromEntries(this.#attributes);
  }
}

/** What goes along with a `redirect:`. Its attributes fill the target's variables, and the rest its query. */
export class RedirectAttributes extends Model {
  /** @internal */
  readonly flash = new Map<string, unknown>();

  /** It is kept in the session, and is in the model of the request that the redirect leads to. */
  addFlashAttribute(name: string, value: unknown): this {
    this.flash.set(name, value);
    return this;
  }
}

/** A view, or its name, with attributes for its model. */
export class ModelAndView {
  view: string | View;
  readonly model: Record<string, unknown>;
  status: number | undefined;

  constructor(view: string | View, model: Attributes = {}, status?: number) {
    this.view = view;
    this.model = { ...model };
    this.status = status;
  }
}

/** Ends the conversation whose attributes `@SessionAttributes` keeps. */
export class SessionStatus {
  #isComplete = false;

  setComplete(): void {
    this.#isComplete = true;
  }

  isComplete(): boolean {
    return this.#isComplete;
  }
}
