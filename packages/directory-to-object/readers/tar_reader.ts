import { createTarDecoder } from "modern-tar";
import { Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { DirobjError } from "../errors/errors.ts";
import type { Budget } from "../errors/limits.ts";
import type { BuiltInReader } from "../types/reader.ts";
import { newArchiveReader, type Unpacker } from "./archive.ts";
import { fileNode } from "./virtual_tree.ts";

/** A generous allowance for one entry's headers and padding. */
const HEADER_BYTES = 16 * 1024;

/**
 * The tar stream, gunzipped if needed. It fails past `allowance`, so that headers and padding cannot evade the limits.
 */
async function* chunksOf(bytes: Uint8Array, budget: Budget, allowance: () => number): AsyncGenerator<Uint8Array> {
  const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
  let size = 0;
  for await (const chunk of isGzip ? Readable.from([bytes]).pipe(createGunzip()) : [bytes]) {
    if (isGzip && (size += chunk.length) > allowance()) {
      throw budget.exceeded("totalBytes", "", "the archive unpacks to ");
    }
    yield chunk;
  }
}

function toStream(chunks: AsyncGenerator<Uint8Array>): ReadableStream<Uint8Array> {
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: async () => void await chunks.return(undefined),
  });
}

const unpackTar: Unpacker = async (bytes, tree, budget, signal) => {
  let count = 1;
  const allowance = (): number => budget.limits.totalBytes + count * HEADER_BYTES;
  for await (
    const { header, body } of toStream(chunksOf(bytes, budget, allowance)).pipeThrough(
      createTarDecoder({ strict: true }),
    )
  ) {
    signal?.throwIfAborted();
    const { type = "file", linkname = "" } = header;
    const name = header.name.replace(/^\.\//, "");
    count++;
    budget.spendEntries(1, name);
    budget.spendBytes(header.size, name);
    if (Object.keys(header.pax ?? {}).some((key) => key.startsWith("GNU.sparse"))) {
      throw new DirobjError("UNSUPPORTED", name, "is a sparse file; make the archive without --sparse");
    }
    const content = new Uint8Array(await new Response(body).arrayBuffer());
    if (type === "file") tree.add(name, fileNode(content));
    else if (type === "symlink") tree.add(name, { type: "link", target: linkname });
    else if (type === "link") tree.add(name, tree.get(linkname) ?? { type: "link", target: linkname });
    else tree.add(name, { type: type === "directory" ? type : "other" });
  }
};

/**
 * Reads tar archives, gzipped or not. Load `"site.tgz"`, or `"site.tgz/config"` for a directory inside it.
 * Given an archive's bytes, it reads those, and the root is `"/"`.
 */
export function newTarReader(archive?: Uint8Array): BuiltInReader {
  return newArchiveReader("tar", unpackTar, archive);
}
