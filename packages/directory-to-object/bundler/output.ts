// What the plug-in makes of a value: a module, and a declaration for it.
import { uneval } from "devalue";
import { typeOfValue } from "../declarations/type_of_value.ts";
import { DirobjError, ioError } from "../errors/errors.ts";
import type { ValueWithSources } from "../load/load.ts";
import { splitPath } from "../paths/locations.ts";
import { builtin } from "../runtime/runtime.ts";
import { isPlainObject } from "../values/values.ts";

const HEADER = "// Made by dirobj's plug-in at each build. Do not edit this.\n";

/** In an object literal, a `__proto__` key would set the prototype, so devalue refuses that key. */
const withProtoKey: Parameters<typeof uneval>[1] = (value, js) =>
  isPlainObject(value) && Object.hasOwn(value, "__proto__")
    ? js`Object.fromEntries(${Object.entries(value)})`
    : undefined;

export function moduleOf(value: unknown, path: string): string {
  try {
    return `export default ${uneval(value ?? null, withProtoKey)};\n`;
  } catch (cause) {
    throw new DirobjError("VALUE", path, `cannot be written as code: ${(cause as Error).message}`, { cause });
  }
}

/** `declare module` cannot name a relative path, so the declaration matches on the path's last segment. */
export function writeDeclaration(
  path: string,
  loaded: ValueWithSources<unknown>,
  warn: (message: string) => void,
): void {
  const fs = builtin("node:fs");
  const file = `${path}.dirobj.d.ts`;
  const name = JSON.stringify(`*/${splitPath(path)[1]}?dirobj`);
  const type = typeOfValue(loaded).replaceAll("\n", "\n  ");
  const text = `${HEADER}declare module ${name} {\n  const value: ${type};\n  export default value;\n}\n`;
  try {
    const old = fs.existsSync(file) ? fs.readFileSync(file, "utf8").replaceAll("\r\n", "\n") : HEADER;
    if (!old.startsWith(HEADER)) warn(`${file}: was not made by this plug-in, and is left as it is`);
    else if (old !== text) fs.writeFileSync(file, text);
  } catch (error) {
    warn(ioError(error, "write", file).message);
  }
}
