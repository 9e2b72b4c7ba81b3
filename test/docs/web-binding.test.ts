import { installed, typeErrors } from './examples.js';
import { controller, visit } from './fragments.js';
import { describePage } from './support.js';

const PETS = `types = { findByName: async (name: string) => (name === 'cat' ? new PetType(4) : undefined) };
  @PostMapping('/pets') add(pet: Pet) { return pet; }`;
const FILES = {
  'views/owners/form.eta': `<%= errors('owner.*').sort().join('|') %>`,
  'letters.ts': `import { z } from 'zod';
    export const copiesSchema = z.object({ copies: z.number() });
    ${controller(`
      @PostMapping('/letters') save(settings: Settings) { return settings; }
      @PostMapping('/copies') @Valid(copiesSchema) copy(order: { copies: number }) { return order; }`)}
    export class Settings { subscribed = true; }`,
};
const OWNERS = `<bean class="./owners.ts#Owners"/><mvc:view-resolvers><mvc:eta/></mvc:view-resolvers>
  <bean id="messageSource" class="org.springframework.context.support.ResourceBundleMessageSource" p:basename="messages"/>`;
const LETTERS = '<bean class="./letters.ts#Example"/>';

describePage('docs/web-binding.md', (page) => {
  const files = {
    ...page.files('visits.ts', 'owners.ts', 'messages_de.properties'),
    'pets.ts': `${controller(PETS + page.block('@InitBinder'))}
      export class PetType { constructor(readonly id: number) {} }
      export class Pet { id?: number; name = ''; born?: Date; type?: PetType; }`,
  };
  const folder = installed({ ...FILES, ...files }, 'zod');

  test('the sources compile', async () => {
    expect(await typeErrors(folder)).toBe('');
  });

  test('JSON and forms become the declared type, or a 400', async () => {
    const mvc = await visit(folder, '<bean class="./visits.ts"/>');
    for (const kind of ['json', 'form']) {
      const { json } = await mvc.post('/visits')[kind]({ petId: '42', date: '2030-01-31', paid: 'true' });
      expect(json).toEqual({ petId: 42, date: '2030-01-31T00:00:00.000Z' });
    }
    const errors = [{ field: 'date', code: 'required' }];
    await mvc.post('/visits').json({ petId: 42 }).expectStatus(400).expectJson({ errors });
  });

  test('the schema takes a good owner, as a form or as JSON', async () => {
    const mvc = await visit(folder, OWNERS);
    const owner = { name: 'Ada', phone: '0123456789', born: '1990-12-10' };
    await mvc.post('/owners').form(owner).expectRedirect('/owners');
    await mvc
      .post('/owners')
      .form({ ...owner, born: '' })
      .expectRedirect('/owners');
    await mvc.post('/owners').json(owner).expectRedirect('/owners');
  });

  test('each line of the bundle words an error', async () => {
    const mvc = await visit(folder, OWNERS);
    const send = (fields) => mvc.post('/owners').header('accept-language', 'de').form(fields);
    await send({ name: ' ', phone: '1', born: 'soon' }).expectText(
      'Die Telefonnummer hat zehn Ziffern|Geburtstag ist kein Datum|Name darf nicht leer sein',
    );
    await send({ name: 'a'.repeat(31), phone: '0123456789' }).expectText(
      'Name darf höchstens 30 Zeichen haben',
    );
  });

  test('a schema sees JSON before it is converted, and a form after', async () => {
    const mvc = await visit(folder, LETTERS);
    await mvc.post('/copies').json({ copies: '42' }).expectStatus(400);
    await mvc.post('/copies').form({ copies: '42' }).expectJson({ copies: 42 });
  });

  test('the marker lets a checkbox be cleared', async () => {
    const mvc = await visit(folder, LETTERS);
    const [box, marker] = Array.from(page.block('checkbox').matchAll(/name="(\w+)"/g), ([, name]) => name);
    const send = (fields) => mvc.post('/letters').form(fields);
    await send({ [box]: 'on', [marker]: '' }).expectJson({ subscribed: true });
    await send({ [marker]: '' }).expectJson({ subscribed: false });
    await send({}).expectJson({ subscribed: true });
  });

  test('the binder drops the id, and looks the type up', async () => {
    const mvc = await visit(folder, '<bean class="./pets.ts#Example"/>');
    const { json } = await mvc.post('/pets').form({ id: '1', name: 'Leo', type: 'cat' });
    expect(json).toEqual({ name: 'Leo', type: { id: 4 } });
    await mvc
      .post('/pets')
      .form({ type: 'elk' })
      .expectJson({ errors: [{ field: 'type', code: 'typeMismatch' }] });
  });
});
