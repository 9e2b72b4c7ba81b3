import { serve } from '../web/support.js';
import { beans, describePage } from './support.js';

describePage('docs/xml-mapping.md', (page) => {
  const files = page.files('pet.ts');
  const marshaller = page.block('<oxm:marshaller');
  const written = page.block('<?xml');
  const yaml = page.block('class-to-be-bound:');
  const converters = page.block('<mvc:message-converters>');
  const pet = '<bean id="pet" class="./pet.ts#Pet"/>';

  test.each([false, true])('writes and reads a pet (compiled: %s)', async (compiled) => {
    const { context } = await serve({ 'beans.xml': beans(marshaller, pet), ...files }, { compiled });
    expect(context.getBean('marshaller').marshal(context.getBean('pet'))).toBe(written);
    expect(context.getBean('marshaller').unmarshal(written)).toStrictEqual(context.getBean('pet'));
  });

  test('maps in YAML', async () => {
    const { context } = await serve({
      'beans.yaml': `${yaml}beans:\n  pet: { class: ./pet.ts#Pet }\n`,
      ...files,
    });
    expect(context.getBean('marshaller').marshal(context.getBean('pet'))).toMatch(
      /<animal xmlns="urn:clinic" .* id="7" chip="007">.*<labels><label>calm<\/label><\/labels><\/animal>$/,
    );
  });

  test('serves XML to those who ask for it', async () => {
    const { fetch } = await serve({
      'beans.xml': beans(marshaller, converters, '<mvc:server port="0"/><bean class="./pets.ts#Pets"/>'),
      'pets.ts': `import { GetMapping, RestController } from 'beanwire/web';
        import { Pet } from './pet.ts';
        @RestController() export class Pets { @GetMapping('/pet') pet() { return new Pet(); } }`,
      ...files,
    });
    expect(await (await fetch('/pet', { headers: { accept: 'application/xml' } })).text()).toBe(written);
    expect(await (await fetch('/pet')).json()).toMatchObject({ chip: '007' });
  });
});
