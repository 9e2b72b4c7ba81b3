import { xmlSchemaLocation, yamlSchemaComment } from '../convert/schema-hints.js';
import { BEANS_NAMESPACE, springNamespace } from '../readers/namespaces.js';
import type { Format } from '../readers/report.js';
import { XSI_NAMESPACE } from '../readers/xml/prefixes.js';

const SCHEMAS = 'node_modules/beanwire/schemas/';

export const GITIGNORE = 'node_modules/\n.env\n';

export const TSCONFIG = `{
  "compilerOptions": {
    "target": "ES2023",
    "module": "NodeNext",
    "strict": true,
    "noEmit": true,
    "skipLibCheck": true
  },
  "include": ["src"]
}
`;

export const PROPERTIES = `# -D greeting.name=Ada, or GREETING_NAME in the environment, outranks this file.
greeting.name=world
greeting.times=1
`;

export const SOURCES: Readonly<Record<string, string>> = {
  'greeter.ts': `export interface Greeter {
  greet(name: string): string;
}

export class FriendlyGreeter implements Greeter {
  salutation = 'Hi';

  greet(name: string): string {
    return \`\${this.salutation}, \${name}!\`;
  }
}
`,
  'app.ts': `import type { Greeter } from './greeter.js';

export class App {
  name = 'you';
  times = 1;
  readonly #greeter: Greeter;

  constructor(greeter: Greeter) {
    this.#greeter = greeter;
  }

  run(): void {
    for (let count = 0; count < this.times; count++) console.log(this.#greeter.greet(this.name));
  }
}
`,
};

/** `folder` holds the sources. The placeholders have defaults, since a project may have properties already. */
export const DOCUMENTS: Readonly<Record<Format, (folder: string) => string>> = {
  xml: (folder) => `<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="${BEANS_NAMESPACE}"
       xmlns:context="${springNamespace('context')}"
       xmlns:xsi="${XSI_NAMESPACE}"
       xsi:schemaLocation="${xmlSchemaLocation(SCHEMAS)}">
  <context:property-placeholder location="app.properties"/>

  <bean id="greeter" class="./${folder}/greeter.ts#FriendlyGreeter">
    <property name="salutation" value="Hello"/>
  </bean>

  <!-- Once every bean is built, ioc run calls the run-method. -->
  <bean id="app" class="./${folder}/app.ts#App" run-method="run">
    <constructor-arg ref="greeter"/>
    <property name="name" value="\${greeting.name:world}"/>
    <property name="times" value="\${greeting.times:1}"/>
  </bean>
</beans>
`,
  yaml: (folder) => `${yamlSchemaComment(SCHEMAS)}
context:
  property-placeholder: { location: app.properties }

beans:
  greeter:
    class: ./${folder}/greeter.ts#FriendlyGreeter
    properties:
      salutation: Hello

  # Once every bean is built, ioc run calls the run-method.
  app:
    class: ./${folder}/app.ts#App
    run-method: run
    constructor-args: [{ ref: greeter }]
    properties:
      name: \${greeting.name:world}
      times: \${greeting.times:1}
`,
};
