type Container = Record<string, unknown>;

export function isContainer(value: unknown): value is Container {
  return typeof value === "object" && value !== null && !(value instanceof Uint8Array);
}

/** An own member, never an inherited one or an array's `length`. */
export function hasMember(value: unknown, key: string): value is Container {
  return isContainer(value) && Object.prototype.propertyIsEnumerable.call(value, key);
}
