import { Around, Aspect, type ProceedingJoinPoint } from 'beanwire/aop';

export class Till {
  open(): string {
    return 'open';
  }
}

@Aspect()
export class Shouting {
  @Around('bean(till)')
  shout(call: ProceedingJoinPoint): string {
    return String(call.proceed()).toUpperCase();
  }
}
