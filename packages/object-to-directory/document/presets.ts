// Rules for the exports of well-known tools. A split copies them into `.dirobj.json`, where a team can change them.
import type { Settings } from "@dirobj/directory-to-object/formats";
import { getOwn, invalidArgument, parsePointer } from "@dirobj/directory-to-object/internal";
import type { SplitOptions } from "./options.ts";

interface Preset extends Pick<SplitOptions, "extract" | "volatile"> {
  readonly identity?: Readonly<Record<string, string>>;
  /** Pointers that exist in every export of the tool. `*` stands for any one member. */
  readonly signs: readonly string[];
}

const PRESETS: Readonly<Record<string, Preset>> = {
  "node-red": {
    signs: ["/*/wires", "/*/z", "/*/type"],
    extract: {
      "/*/{func,initialize,finalize}": ".js",
      "/*/template": ".html",
      "/*/format if type=ui_template": ".html",
    },
    identity: { "/": "id" },
    volatile: ["/*/x", "/*/y"],
  },
  n8n: {
    signs: ["/connections", "/nodes/*/typeVersion"],
    extract: {
      "/nodes/*/parameters/{jsCode,functionCode}": ".js",
      "/nodes/*/parameters/pythonCode": ".py",
      "/nodes/*/parameters/html": ".html",
      "/nodes/*/parameters/content": ".md",
    },
    volatile: ["/versionId", "/meta/instanceId", "/nodes/*/position"],
  },
  postman: {
    signs: ["/info/schema", "/item"],
    extract: { "**/event/*/script/exec": ".js" },
    identity: { "**/item": "name", "**/response": "name", "**/event": "listen" },
    volatile: [
      "/info/_postman_id",
      "/info/_exporter_id",
      "**/variable/*/id",
      "**/item/*/id",
      "**/script/id",
      "**/response/*/id",
    ],
  },
  grafana: {
    signs: ["/schemaVersion", "/panels"],
    identity: { "**/panels": "id", "**/targets": "refId", "/templating/list": "name" },
    volatile: ["/id", "/version", "/iteration", "**/panels/*/pluginVersion"],
  },
  notebook: {
    signs: ["/nbformat", "/cells"],
    extract: { "/cells/*/source if cell_type=code": ".py", "/cells/*/source if cell_type=markdown": ".md" },
    volatile: ["/cells/*/execution_count", "/cells/*/outputs/*/execution_count"],
  },
};

/** The options with the rules of their preset added. A rule that is given or recorded comes first, and so wins. */
export function withPreset(options: SplitOptions, recorded: Settings): SplitOptions {
  if (options.preset === undefined) return options;
  const preset = getOwn(PRESETS, options.preset) as Preset | undefined;
  if (!preset) throw invalidArgument("preset", `one of ${Object.keys(PRESETS).join(", ")}`);
  const { extract = recorded.document?.extract, identity = recorded.identity, volatile = recorded.volatile ?? [] } =
    options;
  const under = <Rules>(own: Rules, usual: Rules): Rules => (own ?? usual) && { ...own, ...usual, ...own };
  return {
    ...options,
    extract: under(extract, preset.extract),
    identity: typeof identity === "string" ? identity : under(identity, preset.identity),
    volatile: [...new Set([volatile, preset.volatile!].flat())],
  };
}

function has(value: unknown, [key, ...rest]: readonly string[]): boolean {
  if (key === undefined || value === undefined) return value !== undefined;
  return (key === "*" ? Object.values(value ?? {}) : [getOwn(value, key)]).some((member) => has(member, rest));
}

/** The name of the preset for a document that looks like its tool's export. */
export function presetFor(document: unknown): string | undefined {
  return Object.keys(PRESETS).find((name) => PRESETS[name]!.signs.every((sign) => has(document, parsePointer(sign))));
}
