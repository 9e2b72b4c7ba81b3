// Applications and compiled modules load this, so it must import nothing of planning.
export { AsyncInterceptor, type AsyncUncaughtExceptionHandler } from './modules/task/async-interceptor.js';
export { CronExpression } from './modules/task/cron/cron-expression.js';
export { Async, Scheduled } from './modules/task/decorators.js';
export { InvalidTaskError, TaskRejectedError } from './modules/task/errors.js';
export { PooledTaskExecutor } from './modules/task/executor.js';
export { TaskLock } from './modules/task/locks/task-lock.js';
export { ScheduledTasks } from './modules/task/scheduled-tasks.js';
export { TimerTaskScheduler } from './modules/task/scheduler.js';

export type { Schedule, ScheduledTask, TaskExecutor, TaskScheduler } from './modules/task/interfaces.js';
