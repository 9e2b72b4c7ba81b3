import fc from 'fast-check';
import { beans } from '../docs/support.js';
import { ioc } from '../support/project.js';
import { application } from '../tx/support.js';
import { serve } from '../web/support.js';
import { DECORATORS, bare, bind, marshallerOf } from './support.js';

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

test.each(['false', 'true'])('any value comes back as it was (formatted: %s)', async (formatted) => {
  const { marshaller, Order, Price } = await bind(
    `export enum Size { Small, Large }
     export enum Colour { Red = 'r', Green = 'g' }
     export class Price { 
       @XmlAttribute readonly currency: string; @XmlValue readonly amount: string;
       constructor(currency: string, amount: string) { this.currency = currency; this.amount = amount; }
     }
     interface Node { label: string; children: Node[] }
     type Payment = { kind: 'card'; digits: string } | { kind: 'cash'; digits: number };
     @XmlRootElement({ namespace: 'urn:a&b' })
     export class Order {
       @XmlAttribute note = '';
       text = ''; count = 0; big = 0n; paid = false; at: Date = new Date(0);
       size: Size = Size.Small; colour: Colour = Colour.Red;
       maybe: string | null = 'default'; optional?: number;
       readonly tags: string[] = ['default'];
       @XmlElementWrapper gaps: (number | null)[] | null = null;
       grid: string[][] = []; set: Set<string> = new Set(); pair: [string, number] = ['', 0];
       byNumber: Map<number, string[]> = new Map(); byName: Record<string, boolean> = {};
       bytes: Uint8Array = new Uint8Array();
       prices: Price[] = []; tree?: Node; payments: Payment[] = [];
     }`,
    ['Order'],
    `formatted="${formatted}"`,
  );
  const pieces = [...'<>&"\' \t\r\n0a-\x85\u2028\ufeff', '🐕', ']]>', '&amp;', '<!--', '007', 'true', '${x}'];
  const text = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 5 });
  const few = (item) => fc.array(item, { maxLength: 3 });
  const record = (fields) => fc.record(fields, { noNullPrototype: true });
  const { tree } = fc.letrec((tie) => ({
    tree: record({ label: text, children: fc.oneof({ maxDepth: 3 }, fc.constant([]), few(tie('tree'))) }),
  }));
  const orders = record({
    note: text,
    text,
    count: fc.double(),
    big: fc.bigInt(),
    paid: fc.boolean(),
    at: fc.date({ min: new Date('0000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true }),
    size: fc.constantFrom(0, 1),
    colour: fc.constantFrom('r', 'g'),
    maybe: fc.option(text),
    optional: fc.option(fc.integer(), { nil: undefined }),
    tags: few(text),
    gaps: fc.option(few(fc.option(fc.double()))),
    grid: few(few(text)),
    set: few(text).map((items) => new Set(items)),
    pair: fc.tuple(text, fc.integer()),
    byNumber: few(fc.tuple(fc.integer(), few(text))).map((entries) => new Map(entries)),
    byName: few(fc.tuple(text, fc.boolean())).map(Object.fromEntries),
    bytes: fc.uint8Array().map((bytes) => Buffer.from(bytes)),
    prices: few(fc.tuple(text, text).map((args) => new Price(...args))),
    tree,
    payments: few(
      fc.oneof(
        record({ kind: fc.constant('card'), digits: text }),
        record({ kind: fc.constant('cash'), digits: fc.nat() }),
      ),
    ),
  }).map((fields) => Object.assign(new Order(), fields));

  fc.assert(
    fc.property(orders, (order) => {
      const copy = marshaller.unmarshal(Buffer.from(marshaller.marshal(order)), Order);
      expect(copy).toEqual(order);
      expect([copy, ...copy.prices].every((each) => each instanceof Order || each instanceof Price)).toBe(
        true,
      );
    }),
    { seed: 7, numRuns: 200 },
  );
});

test('subclasses and unions of classes are named', async () => {
  const { marshaller, Zoo, Cat, Dog, Animal } = await bind(
    `export abstract class Animal { @XmlAttribute name = ''; @XmlTransient secret = 's'; }
     export class Cat extends Animal {}
     @XmlRootElement('hound') export class Dog extends Animal { tricks = 0; }
     export class Zoo { animals: Animal[] = []; star?: Dog | Cat | string; }`,
    ['Zoo', 'Cat', 'Dog'],
  );
  const zoo = Object.assign(new Zoo(), { animals: [new Dog()], star: new Cat() });
  const xml = marshaller.marshal(zoo);
  expect(bare(xml)).toBe(
    '<zoo><animals xsi:type="hound" name=""><tricks>0</tricks></animals><star xsi:type="cat" name=""/></zoo>',
  );
  expect(marshaller.unmarshal(xml)).toStrictEqual(zoo);
  expect(marshaller.unmarshal('<zoo><star>none</star></zoo>').star).toBe('none');
  expect(marshaller.unmarshal('<cat/>', Animal)).toBeInstanceOf(Cat);
  expect(marshaller.unmarshal(marshaller.marshal([new Cat(), new Dog()]))).toStrictEqual([
    new Cat(),
    new Dog(),
  ]);
  expect(() => marshaller.unmarshal(`<zoo ${XSI}><animals xsi:type="zoo"/></zoo>`)).toThrow(
    'xsi:type of a bound class',
  );
});

test('accessors, setters and constructors are used, and what is private stays so', async () => {
  const { marshaller, Account } = await bind(
    `export class Account {
       #owner = ''; #age = 0; private password = 'secret'; onChange = () => {};
       constructor(private readonly id: string) {}
       get owner(): string { return this.#owner; }
       set owner(owner: string) { this.#owner = owner; }
       get derived(): string { return 'x'; }
       getAge(): number { return this.#age; }
       setAge(age: number) { if (age < 0) throw new Error('too young'); this.#age = age; }
       setPassword(password: string) { this.password = password; }
     }`,
    ['Account'],
  );
  const xml = '<account><id>01</id><owner>Ada</owner><age>36</age></account>';
  const account = marshaller.unmarshal(xml.replace('<id>', '<password>new</password><id>'), Account);
  expect([bare(marshaller.marshal(account)), account.password]).toEqual([xml, 'secret']);
  expect(() => marshaller.unmarshal('<account/>')).toThrow('<account> lacks <id>');
  expect(() => marshaller.unmarshal(xml.replace('36', '-1'))).toThrow('refuses <account>: too young');
});

test('namespaces count, and prefixes do not', async () => {
  const { marshaller, Feed } = await bind(
    `@XmlRootElement({ namespace: 'urn:feed' }) export class Feed {
       @XmlAttribute('xml:lang') language = 'en';
       title = 'T';
       @XmlElement({ name: 'title', namespace: 'urn:dc' }) formal = 'F';
     }`,
    ['Feed'],
  );
  expect(bare(marshaller.marshal(new Feed()))).toBe(
    '<feed xmlns="urn:feed" xml:lang="en"><title>T</title><title xmlns="urn:dc">F</title></feed>',
  );
  for (const title of ['<f:title>a</f:title>', '<title>a</title>'])
    expect(
      marshaller.unmarshal(
        `<f:feed xmlns:f="urn:feed" xmlns:d="urn:dc" xml:lang="de"><d:title>b</d:title>${title}</f:feed>`,
      ),
    ).toEqual({ language: 'de', title: 'a', formal: 'b' });
  expect(() => marshaller.unmarshal('<feed xmlns="urn:other"/>')).toThrow(
    'must be in the namespace urn:feed',
  );
});

test('the document maps plain classes and interfaces, with placeholders', async () => {
  const { context } = await serve({
    'model.ts': 'export interface Price { currency: string; amount: number; memo?: string }',
    'old.js': `export class Old { code = ''; count = 0; _hidden = 1; }`,
    'beans.xml': beans(`<context:property-placeholder/>
      <oxm:jaxb2-marshaller id="xml" fail-on-unknown="\${strict:true}">
        <oxm:class-to-be-bound name="./old.js#Old"/>
        <oxm:class-to-be-bound name="./model.ts#Price" root="\${root:cost}">
          <oxm:field name="currency" as="attribute" xml-name="in"/>
          <oxm:field name="amount" as="value"/>
          <oxm:field name="memo" as="transient"/>
        </oxm:class-to-be-bound>
      </oxm:jaxb2-marshaller>`),
  });
  const marshaller = context.getBean('xml');
  expect(bare(marshaller.marshal({ currency: 'EUR', amount: 2.5, memo: 'x' }, 'cost'))).toBe(
    '<cost in="EUR">2.5</cost>',
  );
  expect(marshaller.unmarshal('<cost in="EUR"> 2.50 </cost>')).toEqual({ currency: 'EUR', amount: 2.5 });
  expect(marshaller.unmarshal('<old><code>007</code><count>007</count></old>')).toEqual({
    code: '007',
    count: 7,
    _hidden: 1,
  });
  expect(() => marshaller.unmarshal('<cost in="EUR" vat="1">2</cost>')).toThrow(
    "the attribute 'vat' is not known in <cost>",
  );
  expect(() => marshaller.unmarshal('<old><_hidden>2</_hidden></old>')).toThrow('<_hidden> is not known');
});

test('what does not suit its type is refused, with its place and without its value', async () => {
  const { marshaller, Pet } = await bind(
    `export class Pet { @XmlAttribute id = 0; name = ''; age?: number; kind: 'cat' | 'dog' = 'cat'; born?: Date; friend?: Pet }`,
    ['Pet'],
  );
  for (const [xml, message] of [
    [
      '<pet>\r\n  <age>hunter2</age></pet>',
      /^The XML cannot be read at line 2, column 3: <age> must be a number\.$/,
    ],
    ['<pet id="x"/>', "column 6: the attribute 'id' must be a number"],
    ['<pet><age>9007199254740993</age></pet>', '<age> must be a number'],
    ['<pet><kind>cow</kind></pet>', /<kind> must be .*cat/],
    ['<pet><name>a</name><name>b</name></pet>', 'column 20: <name> may stand only once'],
    ['<pet><name><b/></name></pet>', 'must hold text'],
    ['<pet>Rex</pet>', 'must hold elements'],
    [`<pet ${XSI}><name xsi:nil="true"/></pet>`, 'cannot be nil'],
    ['<owner/>', 'stands where <pet> is expected'],
  ])
    expect(() => marshaller.unmarshal(xml, Pet)).toThrow(message);
  expect(marshaller.unmarshal('<pet><age/><other/></pet>')).toEqual(new Pet());

  const loop = new Pet();
  for (const [fields, message] of [
    [{ id: 'x' }, 'at pet/@id: it must be a number'],
    [{ born: new Date(NaN) }, 'at pet/born: it must be a date'],
    [{ name: {} }, 'at pet/name: it must be'],
    [{ friend: Object.assign(loop, { friend: loop }) }, 'at pet/friend/friend: it contains itself'],
  ])
    expect(() => marshaller.marshal(Object.assign(new Pet(), fields))).toThrow(message);
});

test('check finds what cannot be mapped', async () => {
  const folder = application({
    'model.ts': `${DECORATORS}
      class Hidden {}
      export class Bad {
        @XmlAttribute list: string[] = [];
        @XmlElementWrapper single = '';
        @XmlElement('a b') spaced = '';
        @XmlElement('single') twin = '';
        @XmlAttribute @XmlValue both = '';
        @XmlElement({ nmae: 'x' }) misspelt = '';
        @XmlElement #own = '';
        later: Promise<string> = Promise.resolve('');
        hidden?: Hidden;
        @XmlTransient fine?: WeakMap<object, string>;
        constructor(input: string) {}
      }
      export class Mixed { @XmlValue text = ''; child = ''; }
      export type Id = string;`,
    'beans.xml': beans(`<oxm:marshaller max-size="big">
      <oxm:class-to-be-bound name="./model.ts#Bad"><oxm:field name="singel"/></oxm:class-to-be-bound>
      <oxm:class-to-be-bound name="./model.ts#Mixed" root="bad"/>
      <oxm:class-to-be-bound name="./model.ts#Id"/>
      <oxm:class-to-be-bound name="./model.ts#Mixde"/>
    </oxm:marshaller>`),
  });
  const { status, stdout, stderr } = await ioc(folder, ['check', 'beans.xml']);
  expect(status).toBe(1);
  for (const expected of [
    /model.ts:4:9/,
    'Bad.list, which is no single value',
    'Bad.single, which has a wrapper',
    "would have the name 'a b'",
    "Bad.twin, which has the same name in XML as 'single'",
    '@XmlValue contradicts @XmlAttribute',
    "has no option 'nmae'",
    'stands on a #private member',
    'Bad.later, which has the type Promise<string>',
    'Hidden, which its module does not export',
    "a constructor that needs 'input'",
    "Mixed.child, which cannot stand beside 'text'",
    "maps 'singel'",
    'the second with the root <bad>',
    'no class or interface',
    'Mixde',
    /max-?size/i,
  ])
    expect(stdout + stderr).toMatch(expected);
  expect(stdout + stderr).not.toContain('Bad.fine');
});

test('decorators stand on parameter properties under experimentalDecorators', async () => {
  const folder = application({
    'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true } }',
    'model.ts': `${DECORATORS}
      export class Price { constructor(@XmlAttribute('in') readonly currency: string, @XmlValue readonly amount: number) {} }
      export class Job { constructor(marshaller: any) { console.log(marshaller.marshal(new Price('EUR', 2))); } }`,
    'beans.xml': beans(
      marshallerOf(['Price']),
      '<bean class="./model.ts#Job" c:marshaller-ref="marshaller"/>',
    ),
  });
  expect((await ioc(folder, ['run', 'beans.xml'])).stdout).toContain('<price in="EUR">2</price>');
});
