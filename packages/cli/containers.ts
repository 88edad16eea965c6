type Container = Record<string, unknown>;

export function isContainer(value: unknown): value is Container {
  return typeof value === "object" && value !== null && !(value instanceof Uint8Array);
}

/** Whether `key` is an own key of `value`. An array's `length` is not one. */
export function hasMember(value: unknown, key: string): value is Container {
  return isContainer(value) && Object.prototype.propertyIsEnumerable.call(value, key);
}
