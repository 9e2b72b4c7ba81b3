import { Component, EventListener } from 'beanwire';
import type { Lent } from './desk.js';

export interface Mailer {
  send(to: string, text: string): void;
}

@Component
export class ConsoleMailer implements Mailer {
  send(to: string, text: string): void {
    console.log(`To ${to}: ${text}`);
  }
}

@Component
export class Receipts {
  constructor(private readonly mailer: Mailer) {}

  @EventListener
  confirm({ reader, title, days }: Lent): void {
    this.mailer.send(reader, `${title} is yours for ${days} days.`);
  }
}
