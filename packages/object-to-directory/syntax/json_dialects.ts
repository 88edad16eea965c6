import { formatOf } from "@dirobj/directory-to-object/internal";
import { json5Loader } from "@dirobj/directory-to-object/json5";
import { jsoncLoader } from "@dirobj/directory-to-object/jsonc";
import type { Emitter } from "./emitter.ts";
import { jsonEmitter } from "./json.ts";

export const jsoncEmitter: Emitter = { ...jsonEmitter, format: formatOf(jsoncLoader()) };
export const json5Emitter: Emitter = { ...jsonEmitter, format: formatOf(json5Loader()), nonFinite: true };
