jdbc:data-source: { id: database, url: '${url}' }
jpa:entity-manager-factory: { id: forum, data-source: database, entities: model.ts, schema: create }
jpa:repositories: { base-package: repositories.ts, entity-manager-factory-ref: forum }
