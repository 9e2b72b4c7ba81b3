import type { EntityManager } from '@mikro-orm/core';
import { listOf } from '../../diagnostics/suggest.js';
import type { Resource } from '../../resources/resource.js';
import { type DataSource, required } from '../jdbc/data-source.js';
import { misuse } from './errors.js';
import { type Auditing, auditingSubscriber } from './orm/auditing.js';
import { PersistenceUnit } from './orm/persistence-unit.js';
import { SCHEMA_ACTIONS, type SchemaAction, prepareSchema } from './orm/schema.js';
import { sharedEntityManager } from './orm/shared-entity-manager.js';
import { createRepository } from './repositories/create-repository.js';
import type { RepositoryDeclaration } from './repositories/declaration.js';
import { populate } from './repositories/populator.js';

export interface EntityManagerFactoryOptions {
  /** What to do about the tables at the start; `none` by default. */
  readonly schema?: SchemaAction;
  /** Further options for MikroORM, such as `namingStrategy` or `debug`. */
  readonly config?: object;
}

interface Publisher {
  publishEvent(event: unknown): unknown;
}

/** Starts MikroORM on a data source. `<jpa:entity-manager-factory>` stands for one. */
export class EntityManagerFactory {
  readonly #dataSource: DataSource;
  readonly #entities: readonly unknown[];
  readonly #options: EntityManagerFactoryOptions;
  #unit: PersistenceUnit | undefined;
  #publisher: Publisher | undefined;
  #auditing: Auditing | undefined;

  constructor(
    dataSource: DataSource,
    entities: readonly unknown[],
    options: EntityManagerFactoryOptions = {},
  ) {
    this.#dataSource = required(dataSource, 'entity manager factory');
    this.#entities = entities;
    this.#options = options;
    if (options.schema !== undefined && !SCHEMA_ACTIONS.includes(options.schema))
      throw misuse(`The schema cannot be '${options.schema}'. Give ${listOf(SCHEMA_ACTIONS, 'or')}.`);
  }

  /** @internal */
  get unit(): PersistenceUnit {
    if (this.#unit) return this.#unit;
    throw misuse('The entity manager factory has not started. Await its afterPropertiesSet() first.');
  }

  setApplicationEventPublisher(publisher: Publisher): void {
    this.#publisher = publisher;
  }

  /** `<jpa:auditing>` sets this. */
  setAuditing(auditing: Auditing): void {
    this.#auditing = auditing;
  }

  async afterPropertiesSet(): Promise<void> {
    const { schema = 'none', config = {} } = this.#options;
    const unit = await PersistenceUnit.open(this.#dataSource.pool, this.#entities, config);
    if (this.#auditing) unit.orm.em.getEventManager().registerSubscriber(auditingSubscriber(this.#auditing));
    await prepareSchema(schema, unit.orm, unit.entities, unit.pool);
    this.#unit = unit;
  }

  getDataSource(): DataSource {
    return this.#dataSource;
  }

  /** One with an identity map of its own, which its user flushes. Its statements join the current transaction. */
  createEntityManager(): EntityManager {
    return this.unit.fork();
  }

  /** One that can be kept, as it always means the current transaction's. */
  createSharedEntityManager(): EntityManager {
    return sharedEntityManager(this.unit);
  }

  /** Saves the objects in JSON files in one transaction, and gives their number. */
  populate(files: readonly Resource[]): Promise<number> {
    return populate(files, this.unit);
  }

  /** @internal Compiled modules call this, so it must go on taking what it has ever taken. */
  createRepository(declaration: string, classes: unknown[], fragments: object[]): object {
    const publish = (event: unknown): unknown => this.#publisher?.publishEvent(event);
    return createRepository(JSON.parse(declaration) as RepositoryDeclaration, {
      unit: this.unit,
      dataSource: this.#dataSource,
      publish,
      classes,
      fragments,
    });
  }
}
