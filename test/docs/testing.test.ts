import { installed } from './examples.js';
import { runTestFile, withWeb } from './fragments.js';
import { beans, describePage } from './support.js';

const SHOP = {
  'shop.ts': `import type { ApplicationEventPublisher } from 'beanwire';
    export class OrderPlaced {}
    export class Mailer { send() { throw new Error('The double stands in for this.'); } }
    export class Ledger { add(amount: number) { return amount; } }
    export class Orders {
      constructor(readonly mailer: Mailer, readonly ledger: Ledger, readonly events: ApplicationEventPublisher) {}
      async place(item: string) {
        this.ledger.add(item.length);
        await this.events.publishEvent(new OrderPlaced());
        this.mailer.send();
      }
    }`,
  'broken.ts': `export class Broken { constructor() { throw new Error('Nothing needs this.'); } }`,
  'beans.xml': beans(`<bean id="mailer" class="./shop.ts#Mailer"/>
    <bean id="orders" class="./shop.ts#Orders" autowire="constructor"/>
    <bean class="./broken.ts"/>
    <beans profile="test"><bean id="ledger" class="./shop.ts#Ledger"/></beans>`),
};
const CLINIC = {
  'pets.ts': withWeb(`@Controller export class Pets {
    pet = { id: 7, name: 'Rex' };
    @GetMapping('/pets/{id}') show(id: number, model: Model) {
      model.addAttribute('pet', this.pet);
      return 'pets/show';
    }
    @PostMapping('/pets/{id}') rename(id: number, name: string, redirect: RedirectAttributes) {
      this.pet.name = name;
      redirect.addFlashAttribute('message', 'Saved');
      return 'redirect:/pets/{id}';
    }
    @GetMapping('/api/pets') @ResponseBody find(name: string) { return name === this.pet.name ? [this.pet] : []; }
  }`),
  'views/pets/show.eta': '<%= it.pet.name %>',
  'beans.xml': beans(`<mvc:annotation-driven/><mvc:csrf/><bean class="./pets.ts"/>
    <mvc:view-resolvers><mvc:eta/></mvc:view-resolvers>`),
};

describePage('docs/testing.md', (page) => {
  test('the test with a double and a spy passes', async () => {
    expect(await runTestFile(installed(SHOP), page.block('jest.fn()'))).toEqual(['an order is confirmed']);
  });

  test('the test of web requests passes', async () => {
    expect(await runTestFile(installed(CLINIC), page.block('mockMvc'))).toEqual(['a pet can be renamed']);
  });
});
