import { beans } from '../docs/support.js';
import { serve } from '../web/support.js';
import { DECORATORS, bare, marshallerOf } from './support.js';

const MODEL = `export class Pet { @XmlAttribute id = 0; chip = ''; tags: string[] = []; born?: Date; admin = false; }
  export interface Visit { reasons: string[]; minutes: number }
  export class Unbound { a = 1; }`;

const FILES = {
  'beans.xml': beans(
    marshallerOf(['Pet', 'Visit']),
    '<mvc:annotation-driven><mvc:message-converters><ref bean="marshaller"/></mvc:message-converters></mvc:annotation-driven>',
    '<mvc:server port="0"/><bean class="./pets.ts#Pets"/>',
  ),
  'model.ts': `${DECORATORS}\n${MODEL}`,
  'pets.ts': `import { GetMapping, InitBinder, PostMapping, RestController, Valid, type WebDataBinder } from 'beanwire/web';
    import { z } from 'zod';
    import { Pet, Unbound, type Visit } from './model.ts';
    export const VisitSchema = z.object({ reasons: z.array(z.string()).min(1), minutes: z.number().max(60) });
    @RestController() export class Pets {
      @InitBinder('pet') guard(binder: WebDataBinder) { binder.setDisallowedFields('admin'); }
      @PostMapping('/pet') pet(pet: Pet) { pet.id = pet.born!.getUTCFullYear(); return pet; }
      @PostMapping('/pets') pets(pets: Pet[]) { return pets; }
      @PostMapping('/visit') @Valid(VisitSchema) visit(visit: Visit) { return visit; }
      @GetMapping('/unbound') unbound() { return new Unbound(); }
    }`,
};

test.each([false, true])('a controller takes and returns XML (compiled: %s)', async (compiled) => {
  const { fetch } = await serve(FILES, { compiled });
  const post = (path, body, accept = 'application/xml', type = 'application/xml') =>
    fetch(path, { method: 'POST', body, headers: { 'content-type': type, accept } });
  const json = async (path, body, type) => (await post(path, body, 'application/json', type)).json();

  const echo = await post(
    '/pet',
    '<pet><chip>007</chip><tags>é</tags><born>2020-05-06</born><admin>true</admin></pet>',
  );
  expect(echo.headers.get('content-type')).toBe('application/xml; charset=utf-8');
  expect(bare(await echo.text())).toBe(
    '<pet id="2020"><chip>007</chip><tags>é</tags><born>2020-05-06T00:00:00.000Z</born><admin>false</admin></pet>',
  );
  expect(bare(await (await post('/pets', '<list><pet id="1"/></list>')).text())).toBe(
    '<list><pet id="1"><chip/><admin>false</admin></pet></list>',
  );

  const latin = Buffer.from('<visit><reasons>é</reasons><minutes>5</minutes></visit>', 'latin1');
  expect(await json('/visit', latin, 'text/xml; charset=ISO-8859-1')).toEqual({ reasons: ['é'], minutes: 5 });
  expect(await json('/visit', '<visit><minutes>90</minutes></visit>')).toMatchObject({
    status: 400,
    errors: [{ field: 'reasons' }, { field: 'minutes' }],
  });
  expect(await json('/pet', '<pet id="x"/>')).toMatchObject({ status: 400, errors: [{ field: 'id' }] });
  expect((await post('/pet', '<pet>')).status).toBe(400);
  expect(await (await fetch('/unbound')).json()).toEqual({ a: 1 });
});

test('a marshaller that reads instances does not get round the binder', async () => {
  const { fetch } = await serve({
    ...FILES,
    'beans.xml': FILES['beans.xml'].replace('<oxm:marshaller', '$& read-instances="true"'),
    'model.ts': `${DECORATORS}\n${MODEL.replace('admin = false;', "$& readonly role: string = 'guest';")}`,
  });
  const headers = { 'content-type': 'application/xml', accept: 'application/json' };
  const post = async (path, body) => (await fetch(path, { method: 'POST', body, headers })).json();
  const pet = '<pet><chip>007</chip><born>2020-05-06</born><admin>true</admin><role>vet</role></pet>';
  expect(await post('/pet', pet)).toMatchObject({ id: 2020, chip: '007', admin: false, role: 'guest' });
  expect(await post('/pets', `<list>${pet}</list>`)).toMatchObject([{ admin: true, role: 'guest' }]);
});

test('the HTTP client sends and receives instances', async () => {
  const { url } = await serve(FILES);
  const { context } = await serve({
    'beans.xml': beans(
      marshallerOf(['Pet'], 'read-instances="true"'),
      `<http:client id="api" base-url="${url}">
         <http:message-converters><ref bean="marshaller"/></http:message-converters>
       </http:client>
       <bean id="pet" class="./model.ts#Pet" scope="prototype" p:chip="007" p:tags="one" p:born="2020-05-06"/>`,
    ),
    'model.ts': FILES['model.ts'],
  });
  const answer = await context.getBean('api').post('/pet', context.getBean('pet'));
  expect(answer).toStrictEqual(Object.assign(context.getBean('pet'), { id: 2020 }));
});
