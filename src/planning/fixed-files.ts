import type { PropertySupply } from '../environment/configurer.js';
import { isEnvFile } from '../environment/property-files/read-property-file.js';
import type { Location } from '../resources/locator.js';

/** The single locations that one names, unless a placeholder may hide commas. */
export function splitLocation({ text, position }: Location): Location[] {
  return (text.includes('${') ? [text] : text.split(',')).map((part) => ({ text: part.trim(), position }));
}

/** Whether a property file is a part of the application, as opposed to a setting of one machine. */
export function isFixed({ text }: Location, supply: PropertySupply): boolean {
  return (
    !supply.ignoreMissing &&
    !/\$\{|^(?:optional|file):/.test(text) &&
    !isEnvFile(text.replace(/^classpath\*?:/, ''))
  );
}

/** What compiling may read of a supply. */
export function withFixedFilesOnly<Supply extends PropertySupply>(supply: Supply): Supply {
  return {
    ...supply,
    locations: supply.locations.flatMap(splitLocation).filter((location) => isFixed(location, supply)),
    locals: supply.locals.map((local) => ('locations' in local ? withFixedFilesOnly(local) : local)),
  };
}
