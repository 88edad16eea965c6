/** Only copies of the same version share state. A test keeps this equal to the package's version. */
const VERSION = "0.1.0";

const key = Symbol.for(`dirobj ${VERSION}`);
const registry: Map<string, unknown> = (globalThis as { [key]?: Map<string, unknown> })[key] ??= new Map();

/**
 * A singleton that all copies of this package in a process share. An install from JSR can hold two copies. A copy of
 * another version has its own singletons, and treats this version's loaders and readers as custom ones.
 */
export function shared<T>(name: string, make: () => T): T {
  if (!registry.has(name)) registry.set(name, make());
  return registry.get(name) as T;
}
