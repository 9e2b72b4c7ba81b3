import type { Constructor } from '../../definitions/bean-definition.js';
import { readPropertyFile } from '../../environment/property-files/read-property-file.js';
import type { ResourceLoader } from '../../resources/resource.js';

/** Merges property files, later over earlier, with properties from the document into a plain object. */
export class PropertiesFactoryBean {
  locations: string[] = [];
  properties: Record<string, string> = {};
  propertiesArray: Record<string, string>[] = [];
  /** Whether `properties` win over the files. */
  localOverride: boolean = false;
  ignoreResourceNotFound: boolean = false;
  fileEncoding?: string;
  singleton: boolean = true;
  #loader: ResourceLoader | undefined;

  setLocation(location: string): void {
    this.locations = location.split(',').map((each) => each.trim());
  }

  /** What Spring's YAML factory calls its locations. */
  setResources(resources: string[]): void {
    this.locations = resources;
  }

  setResourceLoader(loader: ResourceLoader): void {
    this.#loader = loader;
  }

  isSingleton(): boolean {
    return this.singleton;
  }

  getObjectType(): Constructor {
    return Object;
  }

  getObject(): Record<string, string> {
    const fromFiles = this.locations
      .flatMap((location) => this.#filesAt(location))
      .flatMap((file) =>
        Array.from(readPropertyFile(file, { encoding: this.fileEncoding }), ([key, { text }]) => [key, text]),
      );
    const local = [this.properties, ...this.propertiesArray].flatMap((each) => Object.entries(each));
    return Object.fromEntries(this.localOverride ? [...fromFiles, ...local] : [...local, ...fromFiles]);
  }

  #filesAt(location: string): string[] {
    const found = this.#loader!.getResources(location);
    const mayBeAbsent = this.ignoreResourceNotFound || /[*?]|^optional:/.test(location);
    return (found.length > 0 || mayBeAbsent ? found : [this.#loader!.getResource(location)]).map((each) =>
      each.getFile(),
    );
  }
}
