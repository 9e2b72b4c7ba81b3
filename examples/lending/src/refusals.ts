import { Component } from 'beanwire';
import { AfterThrowing, Aspect } from 'beanwire/aop';

/** Notes what readers asked for in vain, without the desk knowing of it. */
@Aspect
@Component
export class Refusals {
  readonly titles: string[] = [];

  @AfterThrowing('execution(* Desk.lend(..)) && args(*, title)')
  note(title: string): void {
    this.titles.push(title);
  }
}
