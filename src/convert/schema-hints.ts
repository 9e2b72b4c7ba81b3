import { BEANS_NAMESPACE } from '../readers/namespaces.js';

// What points an editor to our schemas. A folder is given with its closing slash.

export function yamlSchemaComment(folder: string): string {
  return `# yaml-language-server: $schema=${folder}beans.schema.json`;
}

export function xmlSchemaLocation(folder: string): string {
  return `${BEANS_NAMESPACE} ${folder}beans.xsd`;
}

/** The folder of our schemas, if a list of locations names one of them. */
export function schemaFolderIn(locations: string | undefined): string | undefined {
  return /(?:^|\s)(\S*\/|)beans(?:\.schema\.json|(?:-no-namespace)?\.xsd)(?:\s|$)/.exec(locations ?? '')?.[1];
}
