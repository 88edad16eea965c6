// Random edits of a value.
import fc from "fast-check";
import { tomlKeys, tomlValues } from "./values.ts";

const isContainer = (value) => typeof value === "object" && value !== null;
const define = (object, key, value) =>
  Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });

function containersIn(value, keys = []) {
  if (!isContainer(value)) return [];
  return [[value, keys], ...Object.entries(value).flatMap(([key, member]) => containersIn(member, [...keys, key]))];
}

/** The new values are ones that every patched format can hold. */
export const steps = fc.record({
  kind: fc.constantFrom("set", "set", "add", "delete", "move"),
  container: fc.integer({ min: 0, max: 9972 }).map((number) => number * 7919),
  member: fc.nat(97),
  key: tomlKeys,
  value: tomlValues,
});

/** Edits that rename and move too. Their new values and keys hold no digits. */
export const relocations = fc.record({
  kind: fc.constantFrom("set", "add", "delete", "move", "rename", "relocate", "relocate", "relocate"),
  container: fc.integer({ min: 0, max: 9972 }).map((number) => number * 7919),
  target: fc.integer({ min: 0, max: 9972 }).map((number) => number * 7919),
  member: fc.nat(97),
  key: fc.constantFrom("p", "q r", "s", "t"),
  value: fc.constantFrom("new", { k: "new" }, ["new"]),
});

/** Takes a member out, and puts it under a new key in its own container or in another. */
function relocate(root, container, key, step) {
  const member = container[key];
  const inside = new Set(containersIn(member).map(([inner]) => inner));
  const places = containersIn(root).map(([place]) => place).filter((place) => !inside.has(place));
  const target = step.kind === "rename" ? container : places[step.target % places.length];
  if (Object.hasOwn(target, step.key)) return;
  if (Array.isArray(container)) container.splice(Number(key), 1);
  else delete container[key];
  if (Array.isArray(target)) target.splice(step.member % (target.length + 1), 0, member);
  else define(target, step.key, member);
}

/** Makes one edit. Returns the old values that it replaced or removed. */
export function applyStep(root, step) {
  const all = containersIn(root);
  const [container] = all[step.container % all.length];
  const keys = Object.keys(container);
  const key = keys[step.member % keys.length];
  const value = JSON.parse(JSON.stringify(step.value));
  if (step.kind === "add" || key === undefined) {
    if (Array.isArray(container)) container.splice(step.member % (keys.length + 1), 0, value);
    else if (!Object.hasOwn(container, step.key)) define(container, step.key, value);
    return [];
  }
  if (step.kind === "rename" || step.kind === "relocate") return relocate(root, container, key, step), [];
  const old = container[key];
  if (step.kind === "set") define(container, key, value);
  else if (Array.isArray(container)) container.splice(Number(key), 1);
  else delete container[key];
  if (step.kind !== "move") return [old];
  define(container, Array.isArray(container) ? container.length : key, old);
  return [];
}
