/** Copies of one version have the same insides. A test keeps this equal to the package's version. */
const VERSION = "0.1.0";

const key = Symbol.for(`dirobj ${VERSION}`);
const registry: Map<string, unknown> = (globalThis as { [key]?: Map<string, unknown> })[key] ??= new Map();

/**
 * The one thing of this name that all copies of this package in a process use, as an install from JSR makes two.
 * A copy of another version has its own, and meets this one's loaders and readers as it would a user's.
 */
export function shared<T>(name: string, make: () => T): T {
  if (!registry.has(name)) registry.set(name, make());
  return registry.get(name) as T;
}
