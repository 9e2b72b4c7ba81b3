import { type ProfileExpression, ProfileSyntaxError, parseProfiles } from '../environment/profiles.js';

export const MAX_PROFILE_SETS = 128;

/** One way for an expression to hold. */
interface Case {
  readonly active: readonly string[];
  readonly inactive: readonly string[];
}

/** The sets of profiles to check, smallest first. Checking one may bring more expressions to light. */
export class ProfileSets {
  readonly #always: readonly string[];
  readonly #defaults: readonly string[];
  readonly #knownSets = new Set<string>();
  readonly #knownChains = new Set<string>();
  readonly #waiting: string[][] = [];

  /** `always` is part of every set, and `defaults` stands for the empty one. */
  constructor(always: readonly string[], defaults: readonly string[]) {
    this.#always = always;
    this.#defaults = defaults;
    this.#add([]);
  }

  /** Whether the limit left some out. */
  get isCutShort(): boolean {
    return this.#waiting.length > 0;
  }

  *[Symbol.iterator](): Iterator<readonly string[]> {
    for (let count = 0; count < MAX_PROFILE_SETS && this.#waiting.length > 0; count++) {
      yield this.#waiting.sort((a, b) => a.length - b.length).shift()!;
    }
  }

  /** Takes expressions as the document loader lists them: each after those around it. */
  learn(chains: readonly (readonly string[])[]): void {
    for (const chain of chains) {
      const key = JSON.stringify(chain);
      if (this.#knownChains.has(key)) continue;
      this.#knownChains.add(key);
      for (const names of setsMentionedBy(chain)) this.#add(names);
    }
  }

  #add(names: readonly string[]): void {
    const active = [...this.#always, ...names];
    const set = [...new Set(active.length > 0 ? active : this.#defaults)].sort();
    if (this.#knownSets.has(set.join())) return;
    this.#knownSets.add(set.join());
    this.#waiting.push(set);
  }
}

/** Each name alone, and the least that it takes to switch the innermost block on, or off again. */
function setsMentionedBy(chain: readonly string[]): (readonly string[])[] {
  let expressions: ProfileExpression[];
  try {
    expressions = chain.map(parseProfiles);
  } catch (error) {
    // Reading the document has reported it.
    if (error instanceof ProfileSyntaxError) return [];
    throw error;
  }
  const own = expressions.at(-1)!;
  const on = casesOf({ kind: 'and', operands: expressions }, true);
  const off = casesOf({ kind: 'and', operands: expressions.with(-1, { kind: 'not', operand: own }) }, true);
  return [
    ...namesIn(own).map((name) => [name]),
    ...[...on, ...off].map(({ active }) => active),
    // Nobody writes `live & !eu` unless both can be active at once.
    ...on.flatMap(({ active, inactive }) => inactive.map((name) => [...active, name])),
  ];
}

function namesIn(expression: ProfileExpression): string[] {
  if (expression.kind === 'name') return [expression.name];
  return expression.kind === 'not' ? namesIn(expression.operand) : expression.operands.flatMap(namesIn);
}

function casesOf(expression: ProfileExpression, outcome: boolean): Case[] {
  if (expression.kind === 'not') return casesOf(expression.operand, !outcome);
  if (expression.kind === 'name') {
    const names = [expression.name];
    return [outcome ? { active: names, inactive: [] } : { active: [], inactive: names }];
  }
  const parts = expression.operands.map((operand) => casesOf(operand, outcome));
  const needsAll = (expression.kind === 'and') === outcome;
  return needsAll ? parts.reduce(together, [{ active: [], inactive: [] }]) : parts.flat();
}

function together(left: readonly Case[], right: readonly Case[]): Case[] {
  return left
    .flatMap((a) =>
      right.map((b) => ({ active: [...a.active, ...b.active], inactive: [...a.inactive, ...b.inactive] })),
    )
    .filter(({ active, inactive }) => !active.some((name) => inactive.includes(name)))
    .slice(0, MAX_PROFILE_SETS + 1);
}
