// Applications and compiled modules load this, so it must import nothing of planning.
export {
  After,
  AfterReturning,
  AfterThrowing,
  Around,
  Aspect,
  Before,
  DeclareParents,
  Pointcut,
} from './modules/aop/runtime/decorators.js';
export type {
  JoinPoint,
  MethodInterceptor,
  MethodInvocation,
  ProceedingJoinPoint,
} from './modules/aop/runtime/join-point.js';
export { PooledTargetSource } from './modules/aop/runtime/pooled-target-source.js';
export { ProxyFactory, ProxyFactoryBean } from './modules/aop/runtime/proxy-factory.js';
export {
  HotSwappableTargetSource,
  LazyInitTargetSource,
  type TargetSource,
} from './modules/aop/runtime/target-sources.js';
/** @internal Plans and compiled modules name it. */
export { weave } from './modules/aop/runtime/weave.js';
