import { join } from 'node:path';
import { closeTestContexts } from 'beanwire/testing';
import { project, xml } from '../support/project.js';

export { events, failure } from '../support/context.js';

afterEach(closeTestContexts);

const CLASSES = {
  'ports.ts': 'export interface Mailer { send(text: string): unknown }',
  'transport.ts': `log('import transport');
    export class Transport {
      constructor(readonly host: string, readonly clock: unknown) { log('new transport'); }
      start(): void { log('start transport'); }
      stop(): void {}
      isRunning(): boolean { return false; }
      isAutoStartup(): boolean { return true; }
    }`,
  'mailer.ts': `import type { Mailer } from './ports.js';
    log('import mailer');
    export class SmtpMailer implements Mailer {
      constructor(readonly transport: unknown) { log('new mailer'); }
      send(text: string): string { return 'sent ' + text; }
    }`,
  'audit.ts': `log('import audit');
    export class Audit { onApplicationEvent(event: { item: string }): void { log('audit', event.item); } }`,
  'shop.ts': `import type { ApplicationEventPublisher } from 'beanwire';
    import type { Mailer } from './ports.js';
    export class Clock { constructor() { log('new clock'); } }
    export class OrderPlaced { constructor(readonly item: string) {} }
    export class Ledger {
      #total = 0;
      get total(): number { return this.#total; }
      add(amount: number): number {
        if (amount < 0) throw new RangeError('negative');
        return (this.#total += amount);
      }
      double = (): number => this.add(this.#total);
      close(): void { log('close ledger'); }
    }
    export class Orders {
      constructor(readonly mailer: Mailer, readonly ledger: Ledger, readonly clock: Clock,
        readonly publisher: ApplicationEventPublisher) {}
      async place(item: string): Promise<unknown> {
        this.ledger.add(item.length);
        await this.publisher.publishEvent(new OrderPlaced(item));
        return this.mailer.send(item);
      }
    }`,
};

const DOCUMENTS = {
  'beans.xml': xml(`
    <bean id="clock" class="./shop.ts#Clock"/>
    <bean id="transport" class="./transport.ts#Transport" c:host="\${smtp.host}" c:clock-ref="clock"/>
    <bean id="mailer" name="post" class="./mailer.ts#SmtpMailer" c:transport-ref="transport"/>
    <bean id="ledger" class="./shop.ts#Ledger" destroy-method="close"/>
    <bean id="orders" class="./shop.ts#Orders" autowire="constructor"/>
    <bean id="audit" class="./audit.ts#Audit"/>
    <beans profile="spare"><bean id="spare" class="./shop.ts#Ledger"/></beans>`),
  'beans.yaml': `
    beans:
      clock: { class: ./shop.ts#Clock }
      transport: { class: ./transport.ts#Transport, constructor-args: ['\${smtp.host}', { ref: clock }] }
      mailer: { class: ./mailer.ts#SmtpMailer, name: post, constructor-args: [{ ref: transport }] }
      ledger: { class: ./shop.ts#Ledger, destroy-method: close }
      orders: { class: ./shop.ts#Orders, autowire: constructor }
      audit: { class: ./audit.ts#Audit }
    profiles:
      spare: { beans: { spare: { class: ./shop.ts#Ledger } } }`,
};

export const FORMATS = Object.keys(DOCUMENTS);
export const properties = { 'smtp.host': 'mail' };

/** A shop with a folder, and so modules, of its own. */
export async function shop(format) {
  const folder = project({ ...CLASSES, [format]: DOCUMENTS[format] });
  return { folder, file: join(folder, format), ...(await import(join(folder, 'shop.ts'))) };
}

/** The path of a document of some beans, beside the shop's classes and some more. */
export function documentOf(beans, files = {}) {
  return join(project({ ...CLASSES, ...files, 'beans.xml': xml(beans) }), 'beans.xml');
}
