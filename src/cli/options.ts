import { type Command, InvalidArgumentError } from 'commander';
import { ConversionError, convert } from '../conversion/convert.js';
import type { WorkspaceOptions } from '../planning/workspace.js';
import { isJavaScript, isTypeScript } from '../reflection/file-kinds.js';
import { isFile } from '../resources/locator.js';

/** The flags of every command that reads documents. */
export interface DocumentFlags {
  readonly profile?: string[];
  readonly define?: string[];
  readonly envFile?: string[];
  readonly classpath?: string[];
}

const DEFAULT_DOCUMENTS = ['beans.xml', 'beans.yaml', 'beans.yml'];
const MAX_TIMER = 2 ** 31 - 1;

export function documentCommand(program: Command, name: string): Command {
  return program
    .command(name)
    .argument('[files...]', 'bean documents (default: beans.xml or beans.yaml)')
    .option('-p, --profile <name>', 'activate a profile (repeatable)', collect)
    .option('-D, --define <key=value>', 'set a property (repeatable)', collectProperty)
    .option('--env-file <file>', 'read environment variables from a file (repeatable)', collect)
    .option(
      '--classpath <folder>',
      "a root for classpath: and dotted class names (repeatable; default: the first document's folder)",
      collect,
    );
}

export function workspaceOptions(flags: DocumentFlags): WorkspaceOptions {
  const properties = (flags.define ?? []).map((setting) => {
    const split = setting.indexOf('=');
    return [setting.slice(0, split), setting.slice(split + 1)];
  });
  return {
    profiles: flags.profile,
    properties: Object.fromEntries(properties),
    envFiles: flags.envFile,
    classpath: flags.classpath,
  };
}

/** The files that were named, or else the usual document of the working directory. */
export function documentsOf(files: readonly string[], command: Command): string[] {
  refuseSources(files, command);
  if (files.length > 0) return [...files];
  const usual = DEFAULT_DOCUMENTS.find(isFile);
  return usual
    ? [usual]
    : command.error('error: name a bean document; there is no beans.xml or beans.yaml here');
}

/** A module would be read as YAML, with a syntax error that helps nobody. */
export function refuseSources(files: readonly string[], command: Command): void {
  const source = files.find((file) => (isTypeScript(file) || isJavaScript(file)) && isFile(file));
  if (source !== undefined)
    command.error(`error: '${source}' is source code; name the bean document, such as beans.xml`);
}

export function parseDuration(text: string): number | undefined {
  try {
    const milliseconds = convert(text, { kind: 'duration' }) as number;
    return milliseconds >= 0 ? Math.min(milliseconds, MAX_TIMER) : undefined;
  } catch (error) {
    if (error instanceof ConversionError) return undefined;
    throw error;
  }
}

export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

function collectProperty(setting: string, earlier?: readonly string[]): string[] {
  if (setting.indexOf('=') < 1) throw new InvalidArgumentError('Write it as -D key=value.');
  return collect(setting, earlier);
}
