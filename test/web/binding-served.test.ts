import { ioc } from '../support/project.js';
import { mvc, serve, webProject } from './support.js';

const BEANS = mvc(`<mvc:server port="0" quiet="true"/><mvc:annotation-driven/>
  <bean id="messageSource" class="org.springframework.context.support.ResourceBundleMessageSource">
    <property name="basename" value="messages"/>
  </bean>
  <bean class="./owners.ts#Owners"/>`);

const FILES = {
  'beans.xml': BEANS,
  'messages_de.properties': `owner.name=Name
owner.born=Geburtstag
too_big.string={0} darf höchstens {1} Zeichen haben
typeMismatch.date={0} ist kein Datum
owner.phone.digits=Die Telefonnummer hat zehn Ziffern`,
  'owners.ts': `import type { BindingResult } from 'beanwire';
    import { InitBinder, PostMapping, RestController, Valid, type MultipartFile, type WebDataBinder } from 'beanwire/web';
    import { z } from 'zod';

    export class OwnerForm { id = 0; name = ''; phone = ''; born?: Date; }
    export const ownerSchema = z.object({
      name: z.string().trim().min(1, 'required').max(5),
      phone: z.string().regex(/^\\d{10}$/, '{owner.phone.digits}'),
      born: z.coerce.date().optional(),
    });
    export const visitSchema = { type: 'object', properties: { day: { type: 'string', format: 'date' } } };

    @RestController
    export class Owners {
      @InitBinder('draft')
      restrict(binder: WebDataBinder) { binder.setDisallowedFields('id'); }

      @PostMapping('/owners')
      @Valid(ownerSchema)
      create(owner: OwnerForm) { return { isInstance: owner instanceof OwnerForm, ...owner }; }

      @PostMapping('/drafts')
      draft(draft: OwnerForm, errors: BindingResult) { return { ...draft, typed: errors.getFieldValue('born') }; }

      @PostMapping('/visits')
      @Valid(visitSchema)
      visit(visit: { day: Date; scan?: MultipartFile }) { return [visit.day.getTime(), visit.scan?.size]; }
    }`,
};

describe.each([{ compiled: false }, { compiled: true }])('compiled: $compiled', (options) => {
  test('bodies and forms reach handlers bound and checked', async () => {
    const app = await serve(FILES, options);
    const post = async (path, body, headers) =>
      (await app.fetch(path, { method: 'POST', body, headers })).json();

    const owner = JSON.stringify({ name: ' Ada ', phone: '0123456789', admin: true });
    expect(await post('/owners', owner, { 'content-type': 'application/json' })).toEqual({
      isInstance: true,
      id: 0,
      name: 'Ada',
      phone: '0123456789',
    });
    expect(await post('/drafts', new URLSearchParams('id=7&name=Ada&born=soon'))).toEqual({
      id: 0,
      name: 'Ada',
      phone: '',
      typed: 'soon',
    });

    const upload = new FormData();
    upload.set('day', '1970-01-02');
    upload.set('scan', new Blob(['bytes']), 'scan.png');
    expect(await post('/visits', upload)).toEqual([86_400_000, 5]);

    const problem = await post('/owners', new URLSearchParams('name=Augusta&phone=1&born=soon'), {
      'accept-language': 'de',
    });
    expect(problem.status).toBe(400);
    for (const message of [
      'Geburtstag ist kein Datum',
      'Name darf höchstens 5 Zeichen haben',
      'Die Telefonnummer hat zehn Ziffern',
    ])
      expect(JSON.stringify(problem)).toContain(message);
    expect(app.errors).toEqual([]);
  });
});

test('check reports a class that is not exported', async () => {
  const folder = webProject({
    ...FILES,
    'owners.ts': FILES['owners.ts'].replace('export class OwnerForm', 'class OwnerForm'),
  });
  const { status, stdout, stderr } = await ioc(folder, ['check', 'beans.xml']);
  expect(status).toBe(1);
  expect((stdout + stderr).replace(/\s+/g, ' ')).toContain('needs an instance of the class OwnerForm');
});
