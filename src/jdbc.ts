// Applications and compiled modules load this, so it must import nothing of planning.
export { DataSource, type DataSourceOptions } from './modules/jdbc/data-source.js';
export * from './modules/jdbc/errors.js';
export { DataSourceInitializer, EmbeddedDatabase } from './modules/jdbc/initializers.js';
export { JdbcTemplate } from './modules/jdbc/jdbc-template.js';
export { SimpleJdbcCall } from './modules/jdbc/simple-jdbc-call.js';
export { SimpleJdbcInsert } from './modules/jdbc/simple-jdbc-insert.js';
export { DataSourceTransactionManager } from './modules/jdbc/transaction-manager.js';

export type { Row } from './modules/jdbc/drivers/driver.js';
export type { RowMapper } from './modules/jdbc/row-mappers.js';
export type { SqlParameters } from './modules/jdbc/sql/bind.js';
