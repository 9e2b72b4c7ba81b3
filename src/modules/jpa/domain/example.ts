export type StringMatcher = 'EXACT' | 'STARTING' | 'ENDING' | 'CONTAINING';

export interface PropertyMatcher {
  readonly stringMatcher?: StringMatcher;
  readonly ignoreCase?: boolean;
}

export type Probe<Entity> = {
  readonly [Key in keyof Entity]?: Entity[Key] | Probe<NonNullable<Entity[Key]>> | null;
};

interface Settings extends PropertyMatcher {
  readonly matchesAny: boolean;
  readonly includesNulls?: boolean;
  readonly ignored: readonly string[];
  readonly byPath: ReadonlyMap<string, PropertyMatcher>;
}

/** How the values of a probe are compared. Each method gives a changed copy. */
export class ExampleMatcher {
  /** @internal */
  readonly settings: Settings;

  private constructor(settings: Settings) {
    this.settings = settings;
  }

  static matching(): ExampleMatcher {
    return new ExampleMatcher({ matchesAny: false, ignored: [], byPath: new Map() });
  }

  static matchingAny(): ExampleMatcher {
    return ExampleMatcher.matching().#with({ matchesAny: true });
  }

  withIgnorePaths(...paths: string[]): ExampleMatcher {
    return this.#with({ ignored: [...this.settings.ignored, ...paths] });
  }

  withIncludeNullValues(): ExampleMatcher {
    return this.#with({ includesNulls: true });
  }

  withStringMatcher(stringMatcher: StringMatcher): ExampleMatcher {
    return this.#with({ stringMatcher });
  }

  /** For these paths, or without any for all text. */
  withIgnoreCase(...paths: string[]): ExampleMatcher {
    if (paths.length === 0) return this.#with({ ignoreCase: true });
    return paths.reduce<ExampleMatcher>(
      (matcher, path) => matcher.withMatcher(path, { ignoreCase: true }),
      this,
    );
  }

  withMatcher(path: string, matcher: PropertyMatcher): ExampleMatcher {
    const { byPath } = this.settings;
    return this.#with({ byPath: new Map(byPath).set(path, { ...byPath.get(path), ...matcher }) });
  }

  #with(change: Partial<Settings>): ExampleMatcher {
    return new ExampleMatcher({ ...this.settings, ...change });
  }
}

/** Matches the entities that have the values of a probe: `Example.of<Owner>({ city: 'Oslo' })`. */
export class Example<Entity> {
  readonly probe: Probe<Entity>;
  readonly matcher: ExampleMatcher;

  private constructor(probe: Probe<Entity>, matcher: ExampleMatcher) {
    this.probe = probe;
    this.matcher = matcher;
  }

  static of<Entity>(
    probe: Probe<Entity>,
    matcher: ExampleMatcher = ExampleMatcher.matching(),
  ): Example<Entity> {
    return new Example(probe, matcher);
  }
}
