export const TRANSACTIONAL = 'beanwire/tx#Transactional';
export const LISTENER = 'beanwire/tx#TransactionalEventListener';
/** The bean that `<tx:annotation-driven>` adds. */
export const DECORATOR_INTERCEPTOR = 'beanwire.transactionDecorators';
