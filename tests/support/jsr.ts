// The packages in the shape that JSR gives npm's clients, and a registry on loopback that serves them.
import { transformSync } from "esbuild";
import { createHash } from "node:crypto";
import { cpSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { dirname } from "node:path";
import { withJsExtensions } from "../../scripts/compile.ts";
import { filesBelow } from "../../scripts/mirror.ts";
import { packages } from "../../scripts/packages.ts";
import { newPath, readText, writeTree } from "./files.ts";
import { tool } from "./runtime.ts";

export const onJsr = (name) => name.replace("@dirobj/", "@jsr/dirobj__");

/** One .js for each .ts, a sibling as an ordinary dependency under its name there, and no bin. */
function buildAsJsrDoes({ folder, name, version, exports, imports }) {
  const files = filesBelow(`packages/${folder}`).filter((path) =>
    /\.\w+$|LICENSE$/.test(path) && !path.includes("/tests/")
  );
  const emit = (path) => {
    const own = path.slice(`packages/${folder}/`.length);
    if (!own.endsWith(".ts")) return [own, readText(path)];
    const { code } = transformSync(readText(path), {
      loader: "ts",
      tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
    });
    return [
      own.replace(/ts$/, "js"),
      withJsExtensions(code).replace(/(?<=(?:from |import\(|import )")@dirobj\//g, onJsr),
    ];
  };
  const manifest = {
    name: onJsr(name),
    version,
    type: "module",
    dependencies: Object.fromEntries(
      Object.entries(imports).map(([name, specifier]) => [onJsr(name), specifier.split("@").at(-1)]),
    ),
    exports: Object.fromEntries(
      Object.entries(exports).map(([path, file]) => [path, { default: file.replace(/ts$/, "js") }]),
    ),
  };
  return writeTree(
    { ...Object.fromEntries(files.map(emit)), "package.json": JSON.stringify(manifest) },
    newPath("package"),
  );
}

function pack(name) {
  const own = packages.find((each) => onJsr(each.name) === name);
  const folder = own ? buildAsJsrDoes(own) : newPath("package");
  if (!own) cpSync(`node_modules/${name}`, folder, { recursive: true });
  tool(dirname(folder), "tar", "czf", "a.tgz", "package");
  return { manifest: JSON.parse(readText(folder, "package.json")), bytes: readFileSync(`${dirname(folder)}/a.tgz`) };
}

/** It serves the dependencies too, from this checkout, so that an install asks no other host. */
export async function withRegistry(work) {
  const packed = new Map();
  const server = createServer((request, response) => {
    const [, name, isTarball] = /^\/(.*?)(\/-\/a\.tgz)?$/.exec(decodeURIComponent(request.url));
    try {
      const { manifest, bytes } = packed.get(name) ?? packed.set(name, pack(name)).get(name);
      const integrity = `sha512-${createHash("sha512").update(bytes).digest("base64")}`;
      const dist = { tarball: `http://${request.headers.host}/${name}/-/a.tgz`, integrity };
      const { version } = manifest;
      response.end(
        isTarball
          ? bytes
          : JSON.stringify({ name, "dist-tags": { latest: version }, versions: { [version]: { ...manifest, dist } } }),
      );
    } catch {
      response.writeHead(404).end("{}");
    }
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  try {
    return await work(`http://127.0.0.1:${server.address().port}/`);
  } finally {
    server.closeAllConnections();
    await new Promise((resolve) => server.close(resolve));
  }
}
