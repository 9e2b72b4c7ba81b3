// Applications and compiled modules load this, so it must import nothing of planning.
export { ManagedAttribute, ManagedOperation, ManagedResource } from './modules/management/decorators.js';
export type { Health, HealthIndicator } from './modules/management/health.js';
export { ManagementServer } from './modules/management/management-server.js';
export { ManagementMetrics } from './modules/management/metrics.js';
